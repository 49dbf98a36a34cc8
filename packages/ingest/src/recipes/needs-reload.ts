import { isDeepStrictEqual } from 'node:util';
import { ICRS, unitNamed } from '@almagest/sky';
import { findColumn } from '../columns/look-up';
import { withColumnsRenamed } from '../descriptor/column-references';
import type { Descriptor } from '../descriptor/descriptor';
import type { TablePlan } from '../planning/plan';
import { toDescriptor } from '../planning/to-descriptor';
import type { Recipe } from './recipe';

/**
 * The entries of a descriptor that the table's rows were not made by, in words. With `isWhole`, an
 * entry that was stated and is now left out counts too.
 */
export function entriesNeedingReload(
  table: TablePlan,
  recipe: Recipe,
  descriptor: Descriptor,
  isWhole: boolean,
): string[] {
  const named = withColumnsRenamed(
    descriptor,
    (written) => findColumn(table, written)?.name ?? written,
  );
  const [wanted, stated] = [loadEntriesOf(named, table), loadEntriesOf(recipe.stated, table)];
  const actual = loadEntriesOf(decisionsOf(table), table);
  const differing = [...wanted]
    .filter(
      ([entry, value]) =>
        ![stated, actual].some((known) => isDeepStrictEqual(known.get(entry), value)),
    )
    .map(([entry]) => entry);
  // A key that is no longer stated is still the best guess.
  const removed = isWhole
    ? [...stated.keys()].filter((entry) => !wanted.has(entry) && entry !== 'key')
    : [];
  return [...differing, ...removed, ...changedAngleUnit(table, named)];
}

/** How the table was made, with what `toDescriptor` leaves out as usual. */
function decisionsOf(table: TablePlan): Descriptor {
  const decided = toDescriptor(table);
  if (table.origin === 'headers') return decided;
  const { time = [], position_unit = 'degrees', frame = ICRS } = decided;
  return { ...decided, time, position_unit, frame };
}

function loadEntriesOf(descriptor: Descriptor, table: TablePlan): Map<string, unknown> {
  const { key, position, position_unit, frame, time, headers, columns } = descriptor;
  const isOfFrames = table.origin === 'headers';
  const ofFrames = {
    ...headers,
    unit: position_unit ?? headers?.unit,
    frame: frame ?? headers?.frame,
  };
  const entries = [
    ...Object.entries(isOfFrames ? { position } : { key, position, position_unit, frame, time }),
    ...Object.entries(isOfFrames ? ofFrames : {}).map(
      ([entry, value]) => [`the ${entry} of headers`, value] as const,
    ),
    ...[...(columns ?? [])].flatMap(([name, { type, expression }]) => [
      // A column that is yet to come is refused elsewhere, or comes with an update.
      [`the type of ${name}`, findColumn(table, name) && type] as const,
      [`the expression of ${name}`, expression] as const,
    ]),
  ];
  return new Map(entries.filter(([, value]) => value !== undefined));
}

/** The unit of a right ascension is no mere metadata: it says what the position is. */
function changedAngleUnit(table: TablePlan, { columns }: Descriptor): string[] {
  const { positionSource: source, position } = table.layout;
  const [name = ''] = source?.longitude ?? position ?? [];
  const [column, unit = ''] = [findColumn(table, name), columns?.get(name)?.unit];
  if (column?.type === 'text' || unit === column?.unit || (source?.longitude.length ?? 1) > 1)
    return [];
  const meant = unitNamed(unit);
  return meant && meant !== (source?.unit ?? 'degrees') ? [`the unit of ${name}`] : [];
}
