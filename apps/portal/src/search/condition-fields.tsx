import { useState, type ClipboardEvent, type ReactNode } from 'react';
import type { TableInfo } from '../../contract';
import { Choice, TextField } from '../site/field';
import { withPastedList } from '../site/pasting';
import { ColumnChoice } from './column-choice';
import { columnNamed, programCondition, readCondition, remarkOn } from './conditions';
import type { FieldsProps } from './fields';
import { inList, OPERATORS, takesList, withValue } from './operators';
import type { Condition } from './search';
import { SpellingNote } from './spelling-note';
import { Suggestions } from './suggestions';
import { TimeFields } from './time-fields';

const EXAMPLES: Readonly<Record<string, string>> = {
  in: 'a, b, c',
  out: 'a, b, c',
  range: '1..2',
  fits: 'SB*',
};

export function ConditionFields({ table, search, change }: FieldsProps): ReactNode {
  const { conditions } = search;
  const ofProgram = programCondition(search, table);
  const [added, setAdded] = useState<number>();
  return (
    // Only once: a run draws the conditions anew, and on a phone the focus would bring up the keyboard.
    <fieldset onBlur={() => setAdded(undefined)}>
      <legend>Conditions</legend>
      <TimeFields table={table} search={search} change={change} />
      {table.programColumn && (
        <TextField
          label="Program"
          placeholder="Any"
          value={search.program}
          onChange={(program) => change({ program })}
        />
      )}
      {ofProgram && (
        <SpellingNote
          table={table}
          condition={ofProgram}
          onChange={(program) => change({ program })}
        />
      )}
      {conditions.map((condition, index) => (
        <ConditionRow
          key={index}
          table={table}
          condition={condition}
          isNew={index === added}
          onChange={(...changed) =>
            change({ conditions: conditions.toSpliced(index, 1, ...changed) })
          }
        />
      ))}
      <button
        type="button"
        onClick={() => {
          setAdded(conditions.length);
          change({ conditions: [...conditions, { column: '', operator: '=', value: '' }] });
        }}
      >
        Add a condition
      </button>
    </fieldset>
  );
}

interface RowProps {
  readonly table: TableInfo;
  readonly condition: Condition;
  /** The user has just added it. */
  readonly isNew: boolean;
  /** With nothing, it removes the condition. */
  readonly onChange: (...changed: Condition[]) => void;
}

function ConditionRow({ table, condition, isNew, onChange }: RowProps): ReactNode {
  const column = columnNamed(table, condition.column);
  const remark = remarkOn(() => [readCondition(condition, table)]);
  const offered = [...OPERATORS].filter(
    ([key, { needs }]) => needs !== 'text' || column?.type === 'text' || key === condition.operator,
  );
  const pasteLines = (event: ClipboardEvent<HTMLInputElement>): void => {
    const value = withPastedList(event, inList, ',');
    if (value === undefined) return;
    const { operator } = condition;
    onChange({
      ...condition,
      operator: takesList(operator) ? operator : /^(<>|lacks)$/.test(operator) ? 'out' : 'in',
      value,
    });
  };
  return (
    <div className="condition">
      <ColumnChoice
        label="Column"
        autoFocus={isNew}
        table={table}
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
            placeholder={EXAMPLES[condition.operator] ?? column?.unit ?? 'Value'}
            value={condition.value}
            onChange={(value) => onChange(withValue(condition, value, column))}
            onPaste={pasteLines}
          />
        )}
      </div>
      {remark && <small className="warning">{remark}</small>}
      <SpellingNote
        table={table}
        condition={condition}
        onChange={(value) => onChange({ ...condition, value })}
      />
      {column && (
        <Suggestions
          key={column.name}
          {...condition}
          table={table}
          column={column}
          onChange={(value) => onChange({ ...condition, value })}
        />
      )}
    </div>
  );
}
