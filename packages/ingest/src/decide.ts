import { join } from 'node:path';
import { invalid, publicName, quoted, type Database, type PublishedTable } from '@almagest/archive';
import { findNamed, readMetadata, type Queryable } from '@almagest/archive/publishing';
import { someOf } from './counted';
import {
  inForce,
  latestOf,
  readDecisions,
  recordDecisions,
  type Decision,
} from './decisions/decisions';
import { countVisibility, NO_ROWS, notesOnExceptions, type Visibility } from './decisions/effects';
import { findFiles, findProgram, valuesOfPath, type Subject } from './decisions/subjects';
import { notesOnLeaksOf } from './revisions/leaks';
import { notesOnProductsOf } from './revisions/product-notes';
import { readTableName, requirePublished } from './table-names';
import type { Progress } from './tables/load-table';
import { TableChange } from './tables/table-change';
import { rowsOf, type WorkingTable } from './tables/working-table';

export interface DecisionRequest extends Pick<Decision, 'action' | 'until' | 'by' | 'reason'> {
  readonly table: string;
  readonly programs: readonly string[];
  /** Each as a row has it, or as a path on this machine, or by its name alone. */
  readonly files: readonly string[];
}

export interface Decided {
  readonly tableName: string;
  readonly decisions: readonly Decision[];
  /** The rows that they are about, without withdrawn ones, before and after. */
  readonly before: Visibility;
  readonly after: Visibility;
  readonly notes: readonly string[];
}

/** Records a decision on each of some programs and files, and has the table obey them. */
export async function decide(
  database: Database,
  request: DecisionRequest,
  { onWait }: Progress = {},
): Promise<Decided> {
  const { action } = request;
  const isUndoing = action === 'unset' || action === 'reinstate';
  const listed = findNamed((await readMetadata(database.pool)).tables, request.table);
  // The decisions of a table that was dropped wait for the next of its name, and can be undone meanwhile.
  const isLeftOver =
    isUndoing &&
    !listed &&
    (await readDecisions(database.pool, readTableName(request.table))).length > 0;
  const name = isLeftOver
    ? readTableName(request.table)
    : await requirePublished(database.pool, request.table);

  return TableChange.make(database, name, async (change) => {
    const { client, existing } = change;
    if (!isUndoing) requireDecidable(existing, action);
    const earlier = await readDecisions(client, existing ?? name);
    const before = existing && (await change.current());
    const subjects =
      isUndoing || !before
        ? subjectsInForce(request, earlier, existing)
        : await subjectsIn(client, before, request, earlier);
    const ruling = {
      action,
      until: request.until,
      by: request.by,
      reason: request.reason,
      at: await timeAfter(client, earlier),
    };
    const named = subjects.map(({ subject, column, value }) => ({
      subject,
      column,
      value,
      ...ruling,
    }));
    const decisions = latestOf(named);
    await recordDecisions(client, name, decisions);

    const visibility = async (
      table: PublishedTable | undefined,
      all: readonly Decision[],
    ): Promise<Visibility> =>
      table ? countVisibility(client, table, decisions, inForce(all, 'withdraw')) : NO_ROWS;
    const seenBefore = await visibility(existing, earlier);
    const after = before && (await change.publish(before, onWait));
    const all = [...earlier, ...decisions];
    const notes = after
      ? [...(await notesOnLeaksOf(client, after)), ...(await notesOnProductsOf(client, after))]
      : [];
    if (after && action === 'set' && request.programs.length > 0)
      notes.push(...(await notesOnExceptions(client, after, decisions, all)));
    return {
      tableName: publicName(name),
      decisions,
      before: seenBefore,
      after: await visibility(after, all),
      notes,
    };
  });
}

function requireDecidable(table: PublishedTable | undefined, action: Decision['action']): void {
  if (!table) throw invalid('The table was dropped a moment ago.');
  const name = publicName(table);
  if (table.origin === 'standard')
    throw invalid(`${name} is made from the other tables. Name the one that has the rows.`);
  if (table.origin === 'adopted')
    throw invalid(
      `${name} is your own table, which Almagest never changes or reloads. Change its rows in PostgreSQL.`,
    );
  if (action === 'set' && !table.features.embargo)
    throw invalid(
      `${name} has no embargo. Give it one first, such as "embargo: {date: COLUMN, months: 0, program: COLUMN}".`,
    );
}

async function subjectsIn(
  client: Queryable,
  table: WorkingTable,
  { action, programs, files }: DecisionRequest,
  earlier: readonly Decision[],
): Promise<Subject[]> {
  const subjects: Subject[] = [];
  for (const name of programs) subjects.push(await findProgram(client, table, rowsOf(table), name));
  for (const path of files) subjects.push(...(await findFiles(client, table, rowsOf(table), path)));
  const withdrawn = new Set(inForce(earlier, 'withdraw').map(({ value }) => value));
  const open = subjects.filter(({ value }) => action !== 'withdraw' || !withdrawn.has(value));
  if (open.length === 0) throw invalid(`${someOf(files)}: withdrawn already. Nothing was changed.`);
  return open;
}

/** The subjects of the decisions that a request is to undo. */
function subjectsInForce(
  { action, programs, files }: DecisionRequest,
  decisions: readonly Decision[],
  table: PublishedTable | undefined,
): Subject[] {
  const current = inForce(decisions, action === 'unset' ? 'set' : 'withdraw');
  const find = (subject: Decision['subject'], written: string): Subject[] => {
    const own = current.filter((one) => one.subject === subject);
    const spellings = table && subject === 'file' ? valuesOfPath(table, written) : [written];
    const byName = own.filter(({ value }) => subject === 'file' && value.endsWith(`/${written}`));
    const found = own.filter(({ value }) =>
      spellings.some(
        (one) => value === one || (subject === 'file' && value.startsWith(join(one, '/'))),
      ),
    );
    if (found.length > 0 || byName.length === 1) return found.length > 0 ? found : byName;
    const state = action === 'unset' ? 'has no release day of its own' : 'is not withdrawn';
    throw invalid(
      `The ${subject} ${quoted(written)} ${state}. "almagest embargo list" shows the decisions. Nothing was changed.`,
    );
  };
  return [
    ...programs.flatMap((one) => find('program', one)),
    ...files.flatMap((one) => find('file', one)),
  ];
}

/** Now, by the database's clock. A new decision must be the latest, whatever clock dated the others. */
async function timeAfter(client: Queryable, earlier: readonly Decision[]): Promise<string> {
  const { rows } = await client.query<{ now: Date }>('SELECT clock_timestamp() AS now');
  const last = Date.parse(earlier.at(-1)?.at ?? '') || 0;
  return new Date(Math.max(rows[0]?.now.getTime() ?? 0, last + 1)).toISOString();
}
