import { invalid, publicName, quoted, type PublishedColumn } from '@almagest/archive';
import { withStoredNames, type Layout } from '@almagest/archive/publishing';
import { retypeTable, type IncomingTable } from '@almagest/formats';
import { addedColumnNames } from '../added/added-columns';
import { locateColumns } from '../columns/column-order';
import { describeChoices, findColumn } from '../columns/look-up';
import { columnsOf, positionSourceOf } from '../coordinates/position-source';
import type { Descriptor } from '../descriptor/descriptor';
import { fitFiles, withComputedTypes } from './fit-rows';
import type { PlannedTable, TablePlan } from './plan';

export interface PlannedUpdate {
  /** The table as the update leaves it. */
  readonly plan: TablePlan;
  /** The key, and the columns that get new values. */
  readonly part: PlannedTable;
}

/** Plans the setting of some columns, from a file that has those and the key. */
export async function fitUpdate(
  given: TablePlan,
  source: IncomingTable,
  descriptor: Descriptor,
): Promise<PlannedUpdate> {
  const table = withSuppliedColumns(given, source, descriptor);
  const places = locateColumns(table.columns, source.fields);
  const names = table.columns.filter((_, index) => places[index] !== -1).map(({ name }) => name);
  requireUpdatable(table, names);

  const layout = layoutOfPart(table.layout, names);
  const derived = addedColumnNames(layout);
  const columns = [names, derived].flatMap((some) =>
    table.columns.filter(({ name }) => some.includes(name)),
  );
  // The key only finds rows, so `7.0` in it is no reason to widen a column of whole numbers.
  const types = source.fields.map(({ type }, index) => {
    const column = table.columns[places.indexOf(index)];
    return column && layout.key.includes(column.name) ? column.type : type;
  });
  const part = await fitFiles({ ...table, columns, layout }, await retypeTable(source, types));
  const widened = table.columns.map(
    (column) => part.plan.columns.find(({ name }) => name === column.name) ?? column,
  );
  return { plan: withComputedTypes({ ...table, columns: widened }), part };
}

/** A column that the table lacks is added only if the descriptor names it, so that a typo makes none. */
function withSuppliedColumns(
  table: TablePlan,
  { fields }: IncomingTable,
  descriptor: Descriptor,
): TablePlan {
  const places = locateColumns(table.columns, fields);
  const added = fields
    .filter((_, index) => !places.includes(index))
    .map((field): PublishedColumn[] => {
      const [, choices] =
        [...(descriptor.columns ?? [])].find(([name]) => findColumn({ columns: [field] }, name)) ??
        [];
      if (choices)
        return withStoredNames([{ ...field, blank: undefined, type: choices.type ?? field.type }]);
      throw invalid(
        `The update has a column ${quoted(field.name)}, which ${publicName(table)} lacks. ${describeChoices(table.columns, field.name)} To add it, describe it under "columns".`,
      );
    })
    .flat();
  if (added.length === 0) return table;
  const supplied = [...(table.layout.supplied ?? []), ...added.map(({ name }) => name)];
  return { ...table, columns: [...table.columns, ...added], layout: { ...table.layout, supplied } };
}

function requireUpdatable(table: TablePlan, names: readonly string[]): void {
  const { key, supplied } = table.layout;
  if (key.length === 0)
    throw invalid(
      `The table ${publicName(table)} has no key, by which an update could find its rows.`,
    );
  const lacking = key.find((name) => !names.includes(name));
  if (lacking)
    throw invalid(`The update lacks the column ${quoted(lacking)}, which is the table's key.`);
  if (names.length === key.length) throw invalid('The update has no column besides the key.');
  const derived = addedColumnNames(table.layout).find(
    (name) => names.includes(name) && !supplied?.includes(name) && !key.includes(name),
  );
  if (derived)
    throw invalid(`The column ${quoted(derived)} is worked out from others. Update those instead.`);
}

/** The position and the timestamp are worked out anew if the update has what they come from. */
function layoutOfPart(layout: Layout, names: readonly string[]): Layout {
  const isGiven = (sources: readonly string[]): boolean => {
    const lacking = sources.filter((name) => !names.includes(name));
    if (lacking.length === 0 || lacking.length === sources.length) return lacking.length === 0;
    throw invalid(
      `The columns ${sources.join(', ')} give another together, so the update needs ${lacking.join(', ')} too.`,
    );
  };
  const { key, position, timeSource: time } = layout;
  const source = positionSourceOf(layout);
  const hasPosition = source
    ? isGiven([...columnsOf(source), ...(source.equinox ? [source.equinox] : [])])
    : position?.every((name) => names.includes(name));
  return {
    key,
    btree: [],
    trigram: [],
    ...(hasPosition && { position, positionSource: source }),
    timeSource: time && isGiven([time.date, time.clock]) ? time : undefined,
  };
}
