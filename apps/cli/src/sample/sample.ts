import { rm } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { invalid, publicName, type Config, type Database } from '@almagest/archive';
import { findPublished, readMetadata, storedName } from '@almagest/archive/publishing';
import type { IncomingTable } from '@almagest/formats';
import {
  dropTable,
  isSample,
  loadTable,
  planTable,
  readTableName,
  SAMPLE_MARK,
  type Descriptor,
} from '@almagest/ingest';
import { progressOf, sayLoaded } from '../loading';
import { writeNirc2Files } from './nirc2/files';
import { productChoices, productsTable } from './nirc2/products';
import { FRAMES, nirc2Choices, nirc2Table, PRODUCTS } from './nirc2/table';
import { HIPPARCOS_EXAMPLES, hipparcosTable, MESSIER_EXAMPLES, messierTable } from './sky';

const DEFAULT_FRAMES = 20_000;

interface SampleTable {
  readonly name: string;
  readonly source: IncomingTable;
  readonly choices: Descriptor;
  readonly writeFiles?: () => Promise<void>;
}

function filesRoot({ home }: Config): string {
  return join(home, 'sample');
}

function sampleTables(frames: number, config: Config): SampleTable[] {
  const root = filesRoot(config);
  return [
    {
      name: FRAMES,
      source: nirc2Table(frames),
      choices: nirc2Choices(root),
      writeFiles: () => writeNirc2Files(frames, root),
    },
    { name: PRODUCTS, source: productsTable(frames), choices: productChoices(root) },
    {
      name: 'hipparcos',
      source: hipparcosTable(),
      choices: { examples: HIPPARCOS_EXAMPLES },
    },
    { name: 'messier', source: messierTable(), choices: { examples: MESSIER_EXAMPLES } },
  ];
}

async function holdsOwnData(database: Database, name: string): Promise<boolean> {
  const table = await findPublished(database.pool, readTableName(name));
  return table !== undefined && !isSample(table);
}

async function load(
  database: Database,
  { name, source, choices, writeFiles }: SampleTable,
): Promise<void> {
  await writeFiles?.();
  const planned = await planTable(readTableName(name), source, {
    ...choices,
    description: `${source.description ?? ''} ${SAMPLE_MARK}`,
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

/** Loads those of its tables whose names are free. */
export async function completeSample(database: Database, config: Config): Promise<void> {
  for (const table of sampleTables(DEFAULT_FRAMES, config)) {
    if (await findPublished(database.pool, readTableName(table.name))) continue;
    if (table.name !== PRODUCTS || (await framesHaveProducts(database)))
      await load(database, table);
  }
}

/** Those that an earlier version loaded are other frames, and have no files of products. */
async function framesHaveProducts({ pool }: Database): Promise<boolean> {
  const frames = await findPublished(pool, readTableName(FRAMES));
  return frames?.features.products !== undefined;
}

/** The rows of the sample that anybody finds in ObsCore. */
export async function countInObscore({ pool }: Database): Promise<number> {
  const table = await findPublished(pool, readTableName(FRAMES));
  // The sample's condition is as good in SQL as it is in ADQL.
  const where = table?.features.obscore?.where;
  if (!where) return 0;
  return (await pool.query(`SELECT FROM ${storedName(table)} WHERE ${where}`)).rowCount ?? 0;
}

/** Gives the names of the tables that were dropped. */
export async function removeSample(database: Database, config: Config): Promise<string[]> {
  const { tables } = await readMetadata(database.pool);
  const dropped = tables.filter(isSample);
  for (const table of dropped) await dropTable(database, table, progressOf(table.name));
  const root = filesRoot(config);
  const isInUse = tables.some(
    (table) =>
      !isSample(table) && `${table.features.files?.root ?? ''}${sep}`.startsWith(root + sep),
  );
  if (!isInUse) await rm(root, { recursive: true, force: true });
  return dropped.map(publicName);
}
