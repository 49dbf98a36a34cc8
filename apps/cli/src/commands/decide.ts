import { invalid, quoted } from '@almagest/archive';
import {
  decide,
  NEVER,
  readReleaseDay,
  someOf,
  type Decided,
  type DecisionRequest,
} from '@almagest/ingest';
import { withDatabase } from '../configuration';
import { progressOf, sayNotes } from '../loading';
import { operatorName } from '../operator-name';
import { counted, say } from '../terminal';

export interface DecisionOptions {
  readonly reason?: string;
  readonly by?: string;
}

export interface EmbargoOptions extends DecisionOptions {
  readonly program?: readonly string[];
  readonly file?: readonly string[];
}

export function set(table: string, options: EmbargoOptions & { until: string }): Promise<void> {
  const today = new Date().toISOString().slice(0, 10);
  const until = /^(today|now)$/i.test(options.until) ? today : readReleaseDay(options.until);
  if (!until)
    throw invalid(
      `--until must be a day like 2030-01-31, today or never, and not ${quoted(options.until)}.`,
    );
  const when = until === NEVER ? 'held for ever' : `public from ${until}`;
  return make(
    { ...subjectsOf(options), table, action: 'set', until },
    options,
    (decided) => `${named(decided)}: ${when}. ${effectOf(decided)}`,
  );
}

export function unset(table: string, options: EmbargoOptions): Promise<void> {
  return make(
    { ...subjectsOf(options), table, action: 'unset' },
    options,
    (decided) => `${named(decided)}: the usual period counts again. ${effectOf(decided)}`,
  );
}

export function withdraw(
  table: string,
  files: readonly string[],
  options: DecisionOptions,
): Promise<void> {
  return make(
    { table, action: 'withdraw', programs: [], files },
    options,
    (decided) =>
      `${named(decided)}: withdrawn, with ${counted(decided.before.rows, 'row')}. "almagest reinstate" undoes this.`,
  );
}

export function reinstate(
  table: string,
  files: readonly string[],
  options: DecisionOptions,
): Promise<void> {
  return make({ table, action: 'reinstate', programs: [], files }, options, (decided) => {
    const { rows, hidden } = decided.after;
    return `${named(decided)}: reinstated, with ${counted(rows, 'row')}${hidden > 0 ? ` (${hidden} hidden by the embargo)` : ''}.`;
  });
}

function subjectsOf({
  program: programs = [],
  file: files = [],
}: EmbargoOptions): Pick<DecisionRequest, 'programs' | 'files'> {
  if (programs.length + files.length === 0)
    throw invalid('Name what it is about, with --program or --file.');
  return { programs, files };
}

function make(
  request: Omit<DecisionRequest, 'by'>,
  { by = operatorName(), reason }: DecisionOptions,
  describe: (decided: Decided) => string,
): Promise<void> {
  return withDatabase(async (database) => {
    const decided = await decide(database, { ...request, by, reason }, progressOf(request.table));
    say(describe(decided));
    sayNotes(decided.notes);
  });
}

function named({ decisions, tableName }: Decided): string {
  return `${someOf(decisions.map(({ value }) => value))} in ${tableName}`;
}

function effectOf({ before, after }: Decided): string {
  return `Of ${counted(after.rows, 'row')}, ${after.hidden.toLocaleString('en')} hidden now, and ${before.hidden.toLocaleString('en')} before.`;
}
