import { invalid, publicName, type Config } from '@almagest/archive';
import {
  Ingest,
  readDescriptorFile,
  readTableName,
  SEPARATOR_NAMES,
  separatorNamed,
  type IngestOutcome,
  type IngestRequest,
} from '@almagest/ingest';
import { withDatabase } from '../configuration';
import {
  progressOf,
  READING_EVENTS,
  sayDifferences,
  sayDecisions,
  sayLoaded,
  sayNotes,
} from '../loading';
import { complain, counted, say } from '../terminal';

export type IngestOptions = IngestRequest['reading'] & {
  readonly table: string;
  readonly null?: readonly string[];
  readonly append?: boolean;
  readonly update?: boolean;
  readonly replace?: boolean;
  readonly headers?: boolean;
  readonly keepNames?: boolean;
  readonly positionUnit?: IngestRequest['positionUnit'];
  readonly frame?: string;
  readonly dryRun?: boolean;
  readonly descriptor?: string;
};

export async function ingest(paths: readonly string[], options: IngestOptions): Promise<void> {
  const { append, update, replace, headers, keepNames, pick, encoding, dateOrder, decimal } =
    options;
  const { positionUnit, frame } = options;
  // The first release accepted the two together, so a script may have both.
  if (headers && pick !== undefined)
    complain('--pick means nothing with --headers, and is not used.');
  const name = readTableName(options.table);
  const descriptor = await readDescriptorFile(options.descriptor);
  const { columns, headerLine, readme, null: nulls } = options;
  const separator = options.separator === undefined ? undefined : readSeparator(options.separator);
  const reading = {
    pick,
    encoding,
    dateOrder,
    decimal,
    columns,
    separator,
    headerLine,
    readme,
    nulls,
  };
  const work = new Ingest(
    {
      paths,
      name,
      descriptor,
      append,
      update,
      replace,
      headers,
      keepNames,
      positionUnit,
      frame,
      reading,
    },
    { ...READING_EVENTS, progressFor: (rowCount) => progressOf(publicName(name), rowCount) },
  );
  if (options.dryRun) say((await work.preview()).trimEnd());
  else
    await withDatabase(async (database, config) =>
      sayOutcome(publicName(name), await work.run(database), config),
    );
}

function readSeparator(text: string): string {
  const mark = separatorNamed(text);
  if (mark === undefined) throw invalid(`--separator must be ${SEPARATOR_NAMES}.`);
  return mark;
}

function sayOutcome(name: string, outcome: IngestOutcome, config: Config): void {
  const { kind, table, added, replaced, moved, updated, unchanged } = outcome;
  if (kind === 'created') {
    sayLoaded(outcome);
    return sayDecisions(outcome, config);
  }
  const summaries = {
    appended: `Added ${counted(added, 'row')} to ${name}, and replaced ${replaced}. It has ${counted(table.rowCount ?? 0, 'row')}.`,
    updated: `Updated ${counted(updated, 'row')} of ${name}.`,
    unchanged: `Added no rows to ${name}: ${counted(unchanged, 'file')} unchanged.`,
  };
  say(summaries[kind] + (moved > 0 ? ` ${counted(moved, 'file')} had moved.` : ''));
  sayDifferences(outcome.differences);
  sayNotes(outcome.notes);
}
