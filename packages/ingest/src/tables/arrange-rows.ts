import type { PublishedTable } from '@almagest/archive';
import {
  newHeldName,
  retireCopies,
  reuniteRows,
  runBetweenQueries,
  separateAgain,
  separateRows,
  type Embargo,
  type Queryable,
} from '@almagest/archive/publishing';
import { concernedBy } from '../decisions/decided-rows';
import type { Decision } from '../decisions/decisions';
import { defineRule, withRule } from '../decisions/release-rule';
import type { UnpublishedTable } from '../features/feature';
import { indexedForFeatures } from '../features/features';

interface Versions {
  /** How the rows are stored now. A draft has no earlier version: all its rows are together. */
  readonly before: PublishedTable | undefined;
  readonly after: UnpublishedTable;
  readonly decisions: readonly Decision[];
}

/** Stores a table's rows as its embargo and its decisions ask: apart, or together. */
export async function arrangeRows(
  client: Queryable,
  sqlName: string,
  { before, after, decisions }: Versions,
  onWait?: () => void,
): Promise<UnpublishedTable> {
  const { embargo } = after.features;
  const lock = (): Promise<void> => runBetweenQueries(client, `LOCK TABLE ${sqlName}`, onWait);
  const isSame = isSameEmbargo(embargo, before?.features.embargo);
  if (isSame && embargo && before?.heldIn) {
    const table = { ...after, heldIn: before.heldIn, features: { ...after.features, embargo } };
    // The programs' copies lack the index that a feature's new column gets.
    if (indexedForFeatures(after.features).join() !== indexedForFeatures(before.features).join())
      await retireCopies(client, table.heldIn);
    const definition = defineRule(table, decisions);
    if (definition?.rule.digest === before.features.embargo?.rule?.digest)
      return { ...table, features: { ...table.features, embargo: before.features.embargo } };
    await lock();
    const ruled = await withRule(client, table, definition);
    await separateAgain(client, sqlName, ruled, concernedBy(table, decisions));
    return ruled;
  }
  // A table that an upgrade could not rewrite keeps its guard, unless there are decisions to obey.
  if (isSame && (!embargo || !decisions.some(({ action }) => action === 'set'))) return after;

  await lock();
  if (before?.heldIn) await reuniteRows(client, sqlName, before.heldIn);
  if (!embargo) return { ...after, heldIn: undefined };
  const table = { ...after, heldIn: newHeldName(after), features: { ...after.features, embargo } };
  const ruled = await withRule(client, table, defineRule(table, decisions));
  await separateRows(client, sqlName, ruled);
  return ruled;
}

export function isSameEmbargo(a: Embargo | undefined, b: Embargo | undefined): boolean {
  return (['date', 'months', 'program', 'public'] as const).every(
    (entry) => a?.[entry] === b?.[entry],
  );
}
