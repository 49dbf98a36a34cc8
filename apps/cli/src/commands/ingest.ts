import {
  invalid,
  publicName,
  type Config,
  type Database,
  type PublishedTable,
  type TableName,
} from '@almagest/archive';
import { findPublished } from '@almagest/archive/publishing';
import type { IncomingTable, ReadOptions } from '@almagest/formats';
import {
  appendRows,
  changeServices,
  columnName,
  loadTable,
  planTable,
  readTableName,
  requireReplaceable,
  toDescriptor,
  withFiles,
  withHeaders,
  writeDescriptor,
  type Descriptor,
} from '@almagest/ingest';
import { withDatabase } from '../configuration';
import { descriptorIn, progressOf, sayDecisions, sayLoaded, sayNotes } from '../loading';
import { complain, counted, say, showProgress } from '../terminal';

export interface IngestOptions extends Pick<
  ReadOptions,
  'pick' | 'encoding' | 'dateOrder' | 'decimal'
> {
  readonly table: string;
  readonly append?: boolean;
  readonly replace?: boolean;
  readonly headers?: boolean;
  readonly dryRun?: boolean;
  readonly descriptor?: string;
}

/** One run of the command. */
interface Ingest {
  readonly paths: readonly string[];
  readonly name: TableName;
  readonly descriptor: Descriptor;
  readonly options: IngestOptions;
}

export async function ingest(paths: readonly string[], options: IngestOptions): Promise<void> {
  const name = readTableName(options.table);
  const stated = await descriptorIn(options.descriptor);
  if (options.headers && stated.key && stated.key.join() !== 'filehand')
    throw invalid('The key of a table of headers is always filehand.');
  const run = {
    paths,
    name,
    options,
    descriptor: options.headers ? { ...stated, key: ['filehand'] } : stated,
  };
  await (options.dryRun
    ? printPlan(run)
    : withDatabase((database, config) => load(run, database, config)));
}

/** Needs no database. */
function printPlan(run: Ingest): Promise<void> {
  return withSource(run, undefined, async (source) => {
    const { plan } = await planTable(run.name, source, run.descriptor);
    const notes = source.notes?.map((note) => `# ${note.replace(/\s/g, ' ')}\n`) ?? [];
    say(notes.join('') + writeDescriptor(toDescriptor(plan)).trimEnd());
  });
}

async function load(run: Ingest, database: Database, config: Config): Promise<void> {
  const {
    name,
    options: { append, replace = false, headers },
  } = run;
  const existing = await findPublished(database.pool, name);
  const adds =
    existing !== undefined && !replace && (headers ? existing.origin === 'headers' : append);
  if (headers && !replace && existing?.origin === 'files') {
    throw invalid(
      `The table ${publicName(name)} was not made from headers. To load it anew from them, add --replace.`,
    );
  }
  if (!adds) requireReplaceable(existing, replace);

  await withSource(
    run,
    adds ? { client: database.pool, table: existing } : undefined,
    async (source, unchanged) => {
      const progress = progressOf(publicName(name), source.rowCount);
      if (headers && source.rowCount === 0) {
        if (!adds)
          throw invalid(
            'No FITS file could be read. Their names must end in .fits, .fit, .fts or .fz, perhaps with .gz.',
          );
        await changeServices(database, name, run.descriptor);
        say(`Added no rows to ${publicName(name)}: ${counted(unchanged, 'file')} unchanged.`);
        return;
      }
      if (adds) {
        const { table, added, replaced, notes } = await appendRows(database, name, source, {
          ...progress,
          choices: run.descriptor,
        });
        say(
          `Added ${counted(added, 'row')} to ${publicName(name)}, and replaced ${replaced}. It has ${counted(table.rowCount ?? 0, 'row')}.`,
        );
        sayNotes([...(source.notes ?? []), ...notes]);
        return;
      }
      const planned = await planTable(name, source, run.descriptor, headers ? 'headers' : 'files');
      const loaded = await loadTable(database, planned, { ...progress, replace });
      sayLoaded(loaded);
      sayDecisions(loaded, config, source.notes);
    },
  );
}

function withSource(
  { paths, descriptor, options }: Ingest,
  known: { client: Database['pool']; table: PublishedTable } | undefined,
  use: (source: IncomingTable, unchanged: number) => Promise<void>,
): Promise<void> {
  // `1.50` must stay as it is written in a column that is to be text.
  const keepsText = (header: string): boolean => {
    const name = columnName(header);
    return (
      (known
        ? known.table.columns.find((column) => column.name === name)
        : descriptor.columns?.get(name)
      )?.type === 'text'
    );
  };
  const { pick, encoding, dateOrder, decimal } = options;
  const reading = { pick, encoding, dateOrder, decimal, keepsText };
  showProgress('Reading…');
  if (!options.headers) return withFiles(paths, reading, (source) => use(source, 0));

  const onFault = (message: string): void => {
    complain(message);
    process.exitCode = 1;
  };
  return withHeaders(
    paths,
    {
      known,
      options: reading,
      onFault,
      onFile: (count) => showProgress(`Reading headers: ${counted(count, 'file')}`),
    },
    use,
  );
}
