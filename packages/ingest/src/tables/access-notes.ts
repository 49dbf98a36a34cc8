import { publicName, type PublishedTable } from '@almagest/archive';
import type { Embargo, Queryable } from '@almagest/archive/publishing';
import { counted } from '../counted';
import { inForce, readDecisions } from '../decisions/decisions';
import { countEarly, countHidden, datedRowsOf, type HiddenRows } from '../decisions/hidden-rows';
import { embargo as embargoFeature } from '../features/embargo';
import type { UnpublishedTable } from '../features/feature';
import { isSameEmbargo } from './arrange-rows';

/** Who sees the table's rows now. `unarranged` is a SELECT of them, if they are not yet stored by its embargo. */
export async function notesOnAccess(
  client: Queryable,
  before: PublishedTable | undefined,
  table: UnpublishedTable | PublishedTable,
  { isAppend = false, unarranged }: { isAppend?: boolean; unarranged?: string | undefined } = {},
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
  const dated = await datedRowsOf(client, table, unarranged);
  if (embargo && dated) {
    const early =
      embargo.public || extensions.length > 0 ? await countEarly(client, table, dated) : 0;
    notes.push(describeHidden(embargo, await countHidden(client, table, dated), early));
  }
  if (withdrawals.length > 0)
    notes.push(
      `Withdrawn: ${counted(withdrawals.length, 'file')}. "almagest embargo list ${publicName(table)}" names them.`,
    );
  return notes;
}

function describeHidden(
  { date, months, program }: Embargo,
  programs: readonly HiddenRows[],
  early: number,
): string {
  const sum = (part: 'count' | 'forEver'): number =>
    programs.reduce((total, one) => total + one[part], 0);
  const needed = typeof months === 'number' ? date : `${date} or ${months}`;
  const unowned = program && programs.find((one) => one.program === null)?.count;
  return [
    `Hidden: ${counted(sum('count'), 'row')}, ${sum('forEver').toLocaleString('en')} of them for ever.`,
    ...(sum('forEver') > 0 ? [`Those have no usable ${needed}, or a decision holds them.`] : []),
    ...(unowned ? [`Only staff see the ${counted(unowned, 'row')} without a ${program}.`] : []),
    ...(early > 0 ? [`Public before their period ends: ${counted(early, 'row')}.`] : []),
  ].join(' ');
}
