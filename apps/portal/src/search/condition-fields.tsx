import type { ReactNode } from 'react';
import type { TableInfo } from '../../contract';
import { Choice, TextField } from '../site/field';
import { ColumnChoice } from './column-choice';
import { OPERATORS } from './operators';
import type { Change, Condition, Search } from './search';

export interface FieldsProps {
  readonly table: TableInfo;
  readonly search: Search;
  readonly change: Change;
}

export function ConditionFields({ table, search, change }: FieldsProps): ReactNode {
  const { conditions } = search;
  const times = table.timeColumns;
  return (
    <fieldset>
      <legend>Conditions</legend>
      {times.length > 0 && (
        <div className="row">
          <TextField
            label="From (UT)"
            placeholder="YYYY-MM-DD hh:mm"
            value={search.from}
            onChange={(from) => change({ from })}
          />
          <TextField
            label="To (UT)"
            placeholder="YYYY-MM-DD hh:mm"
            value={search.to}
            onChange={(to) => change({ to })}
          />
        </div>
      )}
      {times.length > 1 && (search.from || search.to) && (
        <Choice
          label="Time column"
          value={search.time}
          options={times.map(({ name }) => [name, name])}
          onChange={(time) => change({ time })}
        />
      )}
      {table.programColumn && (
        <TextField
          label="Program"
          placeholder="Any"
          value={search.program}
          onChange={(program) => change({ program })}
        />
      )}
      {conditions.map((condition, index) => (
        <ConditionRow
          key={index}
          table={table}
          condition={condition}
          onChange={(...changed) =>
            change({ conditions: conditions.toSpliced(index, 1, ...changed) })
          }
        />
      ))}
      <button
        type="button"
        onClick={() =>
          change({ conditions: [...conditions, { column: '', operator: '=', value: '' }] })
        }
      >
        Add a condition
      </button>
    </fieldset>
  );
}

interface RowProps {
  readonly table: TableInfo;
  readonly condition: Condition;
  /** With nothing, it removes the condition. */
  readonly onChange: (...changed: Condition[]) => void;
}

function ConditionRow({ table, condition, onChange }: RowProps): ReactNode {
  const column = table.columns.find(({ name }) => name === condition.column);
  const offered = [...OPERATORS].filter(
    ([key, { needs }]) => needs !== 'text' || column?.type === 'text' || key === condition.operator,
  );
  return (
    <div className="condition">
      <ColumnChoice
        label="Column"
        columns={table.columns}
        value={condition.column}
        onChange={(name) => onChange({ ...condition, column: name })}
      />
      <button
        type="button"
        className="quiet"
        aria-label="Remove the condition"
        onClick={() => onChange()}
      >
        ✕
      </button>
      <div className="row">
        <Choice
          label="Test"
          hideLabel
          value={condition.operator}
          options={offered.map(([key, { label }]) => [key, label])}
          onChange={(operator) => onChange({ ...condition, operator })}
        />
        {OPERATORS.get(condition.operator)?.needs !== 'nothing' && (
          <TextField
            label="Value"
            hideLabel
            placeholder={condition.operator === 'in' ? 'a, b, c' : (column?.unit ?? 'Value')}
            value={condition.value}
            onChange={(value) => onChange({ ...condition, value })}
          />
        )}
      </div>
    </div>
  );
}
