import { ICRS } from '@almagest/sky';
import { columnsOf } from '../coordinates/position-source';
import type { Descriptor } from '../descriptor/descriptor';
import type { TablePlan } from './plan';

/** The plan's decisions, as a descriptor that would lead to them. */
export function toDescriptor({
  description = '',
  layout,
  columns,
  examples,
  choices,
}: TablePlan): Descriptor {
  const { positionSource: source, timeSource, computed, headers = {} } = layout;
  return {
    description,
    key: layout.key,
    position: source ? columnsOf(source) : (layout.position ?? []),
    position_unit: source?.unit === 'degrees' ? undefined : source?.unit,
    frame: source?.frame === ICRS ? undefined : source?.frame,
    time: timeSource && [timeSource.date, timeSource.clock],
    headers: Object.values(headers).some(Boolean) ? headers : undefined,
    indexes: { btree: layout.btree, trigram: layout.trigram },
    principal: columns.filter(({ principal }) => principal).map(({ name }) => name),
    columns: new Map(
      columns.map(({ name, type, unit, ucd, description: text }) => {
        // A stated type would keep an expression from widening with the columns that it uses.
        const { expression, type: stated } = computed?.find((column) => column.name === name) ?? {
          type,
        };
        return [name, { type: stated, unit, ucd, description: text, expression }];
      }),
    ),
    examples,
    ...choices,
  };
}
