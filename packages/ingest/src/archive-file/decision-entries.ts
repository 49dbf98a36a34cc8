import { invalid, publicName } from '@almagest/archive';
import type { z } from 'zod';
import { columnsNamed } from '../columns/look-up';
import { someOf } from '../counted';
import {
  fileColumnOf,
  latestOf,
  NEVER,
  oldestFirst,
  readReleaseDay,
  spelledFor,
  topicOf,
  type DecidedTable,
  type Decision,
} from '../decisions/decisions';
import type { ForeseenTable } from '../revisions/foresee';
import { within } from '../yaml/misstatement';
import { flag, section, text } from '../yaml/values';

// Decisions travel in the archive's file, or another archive would publish what this one holds back.

export interface DecisionEntry {
  readonly program?: string | undefined;
  readonly file?: string | undefined;
  readonly until?: string | undefined;
  readonly withdrawn?: boolean | undefined;
  readonly column?: string | undefined;
  readonly by?: string | undefined;
  readonly at?: string | undefined;
  readonly reason?: string | undefined;
}

/** As `until`, it undoes an earlier decision. */
const USUAL = 'usual';

const part = (name: string): z.ZodString =>
  text(`The ${name} of a decision`).min(1, `The ${name} of a decision is empty`);

export const decisionEntry: z.ZodType<DecisionEntry> = section('A decision', {
  program: part('program').optional(),
  file: part('file').optional().describe('As its row has it.'),
  until: part('until')
    .refine(
      (day) => day === USUAL || readReleaseDay(day),
      'until must be a day like 2030-01-31, never or usual',
    )
    .optional()
    .describe('The first public day, never, or usual.'),
  withdrawn: flag('withdrawn').optional(),
  column: part('column')
    .optional()
    .describe('The column that has the program or the file, if it is not the usual one.'),
  by: part('by').optional(),
  at: part('at')
    .refine(
      (time) =>
        /^\d{4}-\d\d-\d\d(T[\d:.]+Z)?$/.test(time) && Date.parse(time) < Date.now() + 86_400_000,
      'at must be a time that has passed, like 2026-01-31T12:00:00Z',
    )
    .optional(),
  reason: text('The reason of a decision').optional(),
})
  .refine(
    ({ program, file }) => (program === undefined) !== (file === undefined),
    'A decision needs either a program or a file',
  )
  .refine(
    ({ until, withdrawn }) => (until === undefined) !== (withdrawn === undefined),
    'A decision needs either until or withdrawn',
  )
  .refine(
    ({ file, withdrawn }) => withdrawn === undefined || file !== undefined,
    'Only a file can be withdrawn',
  );

function usualColumn(table: DecidedTable, subject: Decision['subject']): string | undefined {
  return subject === 'program' ? table.features?.embargo?.program : fileColumnOf(table);
}

export function toEntry(
  table: DecidedTable,
  { action, subject, column, value, until, by, at, reason }: Decision,
): DecisionEntry {
  const effects = {
    set: { until: until === NEVER ? 'never' : until },
    unset: { until: USUAL },
    withdraw: { withdrawn: true },
    reinstate: { withdrawn: false },
  };
  return {
    [subject]: value,
    ...effects[action],
    column: column === usualColumn(table, subject) ? undefined : column,
    by,
    at,
    reason,
  };
}

export interface DecisionContext {
  readonly table: ForeseenTable;
  /** The folder from which the paths in the archive's file start. */
  readonly root: string | undefined;
  readonly recorded: readonly Decision[];
  /** Who counts as having made a decision that names nobody. */
  readonly operator: string;
}

function effectOf(decision: Decision): string {
  return `${topicOf(decision)} ${decision.action} ${decision.until ?? ''}`;
}

/**
 * The entries that the archive has no record of yet. One that it has is never made again, so a later
 * decision stays. The notes tell of those that the file has got wrong in that way.
 */
export function newDecisions(
  entries: readonly DecisionEntry[],
  { table, root, recorded, operator }: DecisionContext,
): { decisions: Decision[]; notes: string[] } {
  const now = new Date().toISOString();
  const written = entries.map((entry, index) => {
    try {
      const [by, at] = [entry.by ?? operator, new Date(entry.at ?? now).toISOString()];
      return spelledFor(table, { ...fromEntry(entry, table), by, at }, root);
    } catch (error) {
      throw within('decisions', within(index, error));
    }
  });
  // An entry without a time is known by its effect alone.
  const known = new Set(
    recorded.flatMap((one) => [`${effectOf(one)} ${one.at}`, `${effectOf(one)} ${now}`]),
  );
  const decisions = written.filter((one) => !known.has(`${effectOf(one)} ${one.at}`));

  const holding = new Set(latestOf(oldestFirst([...recorded, ...decisions])).map(effectOf));
  const overruled = latestOf(oldestFirst(written)).filter((one) => !holding.has(effectOf(one)));
  const note = `Later decisions overrule those of this file on ${someOf(overruled.map(({ value }) => value))}. "almagest embargo list" shows them.`;
  return { decisions, notes: overruled.length > 0 ? [note] : [] };
}

function fromEntry(entry: DecisionEntry, table: ForeseenTable): Omit<Decision, 'by' | 'at'> {
  const { program, file, until, withdrawn, reason } = entry;
  const subject = program === undefined ? 'file' : 'program';
  const column = entry.column
    ? columnsNamed(table, [entry.column])[0]?.name
    : usualColumn(table, subject);
  if (!column)
    throw invalid(`${publicName(table)} has no column for the ${subject} of this decision.`);
  const about = { subject, column, value: program ?? file ?? '', reason } as const;
  if (until === undefined) return { ...about, action: withdrawn ? 'withdraw' : 'reinstate' };
  return until === USUAL
    ? { ...about, action: 'unset' }
    : { ...about, action: 'set', until: readReleaseDay(until) };
}
