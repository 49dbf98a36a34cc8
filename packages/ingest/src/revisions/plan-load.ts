import type { TableName } from '@almagest/archive';
import type { IncomingTable } from '@almagest/formats';
import { findColumn } from '../columns/look-up';
import { spellingOf, withPlainNames } from '../columns/names';
import type { Descriptor } from '../descriptor/descriptor';
import { limitedTo, metadataOf, overlay } from '../descriptor/overlay';
import { planTable, type PlannedTable, type PlanOptions } from '../planning/plan';
import type { RowChange, Update } from './revision';

export interface LoadOptions extends PlanOptions {
  readonly descriptor: Descriptor;
  /** What was stated of the table that is replaced. A unit or a UCD in it may decide the position. */
  readonly kept?: Descriptor | undefined;
  /** They may bring columns that the descriptor describes. */
  readonly updates?: readonly Update[] | undefined;
  readonly layers?: PlannedTable['layers'];
  readonly replace: boolean;
}

/** Plans the loading of all of a table's rows. */
export async function planLoad(
  name: TableName,
  source: IncomingTable,
  { descriptor, kept = {}, updates = [], layers, replace, ...options }: LoadOptions,
): Promise<RowChange & { kind: 'load' }> {
  const plain = withPlainNames(source.fields);
  const columns = options.keepNames ? plain.map((field) => ({ name: spellingOf(field) })) : plain;
  const comesLater = (written: string): boolean =>
    !findColumn({ columns }, written) &&
    updates.some((update) => findColumn({ columns: update.source.fields }, written));
  const plannedWith = overlay(
    { columns: metadataOf(kept).columns },
    limitedTo(descriptor, (written) => !comesLater(written)),
    columns,
  );
  const planned = await planTable(name, source, plannedWith, options);
  return { kind: 'load', source, planned: { ...planned, layers }, plannedWith, replace };
}
