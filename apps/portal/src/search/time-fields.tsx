import type { ReactNode } from 'react';
import { useHolding } from '../service/statistics';
import { Choice, TextField } from '../site/field';
import { describeTimeSpan } from '../tables/wording';
import { readTimeRange, remarkOn, timeColumnOf } from './conditions';
import type { FieldsProps } from './fields';

/** From and To, and which column they search. */
export function TimeFields({ table, search, change }: FieldsProps): ReactNode {
  const span = useHolding(table).data?.time;
  const time = timeColumnOf(search, table);
  const column = table.columns.find(({ name }) => name === time?.name);
  if (!time || !column) return null;
  const bound = (label: string, key: 'from' | 'to'): ReactNode => (
    <TextField
      label={label}
      placeholder="YYYY-MM-DD hh:mm"
      value={search[key]}
      onChange={(value) => change({ [key]: value })}
    />
  );
  const options = table.timeColumns.map(
    ({ name, end }) => [name, end ? `${name} to ${end}` : name] as const,
  );
  const remark = remarkOn(() => Object.values(readTimeRange(search, table)));
  return (
    <>
      <div className="row">
        {bound('From (UT)', 'from')}
        {bound('To (UT)', 'to')}
      </div>
      <div className="clock">
        <Choice
          label="Time column"
          value={time.name}
          options={options}
          onChange={(name) => change({ time: name })}
        />
        <small>
          {span?.column === time.name ? describeTimeSpan(column, span.range) : column.description}
        </small>
      </div>
      {remark && <small className="warning">{remark}</small>}
    </>
  );
}
