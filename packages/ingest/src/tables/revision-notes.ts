import { publicName, type PublishedTable } from '@almagest/archive';
import { storedColumn, type Queryable } from '@almagest/archive/publishing';
import type { IncomingTable } from '@almagest/formats';
import { addedColumnNames } from '../added/added-columns';
import { withPlainNames } from '../columns/names';
import { counted, someOf } from '../counted';
import { byColumn, concernedBy } from '../decisions/decided-rows';
import { inForce, readDecisions, type Decision } from '../decisions/decisions';
import { countEarly, countHidden } from '../decisions/hidden-rows';
import { embargo as embargoFeature } from '../features/embargo';
import type { TablePlan } from '../planning/plan';
import { isSameEmbargo } from './arrange-rows';
import { rowsOf, type WorkingTable } from './working-table';

/** For a file of rows that is appended to a table of headers. A scan's rows have no more than their headers. */
export function notesOnGaps(table: TablePlan, source: IncomingTable, replaced: number): string[] {
  const given = [
    ...withPlainNames(source.fields).map(({ name }) => name),
    ...addedColumnNames(table.layout),
  ];
  const lacking = table.columns.map(({ name }) => name).filter((name) => !given.includes(name));
  if (lacking.length === 0 || (given.includes('file_modified') && given.includes('header_notes')))
    return [];
  return [
    `The new rows lack ${counted(lacking.length, 'column')} (${someOf(lacking)}), which are null in them${replaced > 0 ? `, also in the ${counted(replaced, 'row')} that they replaced` : ''}. To set some columns and keep the others, use --update in place of --append.`,
  ];
}

/** Names the decisions that are about no row, as one with a typo is. They count once such a row comes. */
export async function notesOnIdle(
  client: Queryable,
  table: WorkingTable,
  decisions: readonly Decision[],
): Promise<string[]> {
  const idle: string[] = [];
  for (const [column, some] of byColumn([
    ...inForce(decisions, 'set'),
    ...inForce(decisions, 'withdraw'),
  ])) {
    const { rows } = await client.query<{ value: string }>(
      `SELECT DISTINCT ${storedColumn(table, column)}::text AS value FROM (${rowsOf(table)}) AS known WHERE ${concernedBy(table, some)}`,
    );
    const found = new Set(rows.map(({ value }) => value));
    idle.push(...some.map(({ value }) => value).filter((value) => !found.has(value)));
  }
  return idle.length > 0 ? [`No row is concerned yet by the decisions on ${someOf(idle)}.`] : [];
}

/** Who sees the table's rows now. */
export async function notesOnAccess(
  client: Queryable,
  before: PublishedTable | undefined,
  table: PublishedTable,
  isAppend: boolean,
): Promise<string[]> {
  const [earlier, { embargo }] = [before?.features.embargo, table.features];
  const decisions = await readDecisions(client, table);
  const [extensions, withdrawals] = [inForce(decisions, 'set'), inForce(decisions, 'withdraw')];
  const notes: string[] = [];
  if (earlier && !embargo) notes.push('The embargo was lifted, so all rows are public.');
  if (!embargo && extensions.length > 0)
    notes.push(
      `The table has no embargo, so its ${counted(extensions.length, 'decision')} on release days hide nothing.`,
    );
  // An append's summary does not show the embargo.
  if (embargo && isAppend && !isSameEmbargo(earlier, embargo))
    notes.push(`The table now has an embargo of ${embargoFeature.summarize(embargo)}.`);
  if (embargo && isAppend && !table.layout?.key.length)
    notes.push('The table has no key, so a row that is added again keeps its earlier period too.');
  if (embargo) notes.push(await describeHidden(client, table));
  if (withdrawals.length > 0)
    notes.push(
      `Withdrawn: ${counted(withdrawals.length, 'file')}. "almagest embargo list ${publicName(table)}" names them.`,
    );
  return notes;
}

async function describeHidden(client: Queryable, table: PublishedTable): Promise<string> {
  const programs = await countHidden(client, table);
  const sum = (part: 'count' | 'forEver'): number =>
    programs.reduce((total, one) => total + one[part], 0);
  const { date = '', months = '', program } = table.features.embargo ?? {};
  const needed = typeof months === 'number' ? date : `${date} or ${months}`;
  const unowned = program && programs.find((one) => one.program === null)?.count;
  const early = await countEarly(client, table);
  return [
    `Hidden: ${counted(sum('count'), 'row')}, ${sum('forEver').toLocaleString('en')} of them for ever.`,
    ...(sum('forEver') > 0 ? [`Those have no usable ${needed}, or a decision holds them.`] : []),
    ...(unowned ? [`No user sees the ${counted(unowned, 'row')} without a ${program}.`] : []),
    ...(early > 0 ? [`Public before their period ends: ${counted(early, 'row')}.`] : []),
  ].join(' ');
}
