import { join } from 'node:path';
import { invalid, type Config, type Database } from '@almagest/archive';
import { findPublished, readState, writeState } from '@almagest/archive/publishing';
import type { IncomingTable } from '@almagest/formats';
import { loadTable, planTable, readTableName, type Descriptor } from '@almagest/ingest';
import { progressOf, sayLoaded } from '../loading';
import { say } from '../terminal';
import { nirc2Choices, nirc2Table, writeNirc2Files } from './nirc2/table';
import { HIPPARCOS_EXAMPLES, hipparcosTable, MESSIER_EXAMPLES, messierTable } from './sky';

const DEFAULT_FRAMES = 20_000;

/** It ends each description, and so tells a sample table from an operator's own of that name. */
const MARK = "Part of Almagest's sample.";

interface SampleTable {
  readonly name: string;
  readonly source: IncomingTable;
  readonly choices: Descriptor;
  readonly writeFiles?: () => Promise<void>;
}

function sampleTables(frames: number, { home }: Config): SampleTable[] {
  const root = join(home, 'sample');
  return [
    {
      name: 'koa_nirc2',
      source: nirc2Table(frames),
      choices: nirc2Choices(root),
      writeFiles: () => writeNirc2Files(frames, root),
    },
    {
      name: 'hipparcos',
      source: hipparcosTable(),
      choices: { examples: HIPPARCOS_EXAMPLES },
    },
    { name: 'messier', source: messierTable(), choices: { examples: MESSIER_EXAMPLES } },
  ];
}

/** Empty for a table without one; undefined if there is no such table. */
async function descriptionOf(database: Database, name: string): Promise<string | undefined> {
  const table = await findPublished(database.pool, readTableName(name));
  return table && (table.description ?? '');
}

async function holdsOwnData(database: Database, name: string): Promise<boolean> {
  const description = await descriptionOf(database, name);
  return description !== undefined && !description.endsWith(MARK);
}

async function load(
  database: Database,
  { name, source, choices, writeFiles }: SampleTable,
): Promise<void> {
  await writeFiles?.();
  const planned = await planTable(readTableName(name), source, {
    ...choices,
    description: `${source.description ?? ''} ${MARK}`,
  });
  sayLoaded(
    await loadTable(database, planned, { ...progressOf(name, source.rowCount), replace: true }),
  );
}

export async function loadSample(
  database: Database,
  config: Config,
  { rows = DEFAULT_FRAMES, replace = false },
): Promise<void> {
  const tables = sampleTables(rows, config);
  for (const { name } of replace ? [] : tables) {
    if (await holdsOwnData(database, name))
      throw invalid(
        `The table ${name} holds your own data. To overwrite it with the sample, add --replace.`,
      );
  }
  for (const table of tables) await load(database, table);
}

/** Only on the first start, so that a sample that was dropped stays away. */
export async function loadSampleOnce(database: Database, config: Config): Promise<void> {
  if (await readState(database.pool, 'sample')) return;
  say('Loading the sample…');
  for (const table of sampleTables(DEFAULT_FRAMES, config)) {
    if ((await descriptionOf(database, table.name)) === undefined) await load(database, table);
  }
  await writeState(database.pool, 'sample', 'loaded');
}

export async function firstQuery(database: Database): Promise<string> {
  const hasStars = (await descriptionOf(database, 'hipparcos'))?.endsWith(MARK);
  return hasStars
    ? 'select top 5 name, ra, dec, vmag from hipparcos where distance(ra, dec, 56.75, 24.12) < 1 order by vmag'
    : 'select table_name from tap_schema.tables';
}
