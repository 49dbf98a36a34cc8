import { useState, type ReactNode } from 'react';
import { useEmptiness } from '../service/statistics';
import { TextField, Tick } from '../site/field';
import { findColumns } from '../site/find-columns';
import { withUnit } from '../site/format';
import { Sheet } from '../site/sheet';
import { ColumnChoice } from './column-choice';
import type { FieldsProps } from './fields';
import { chosenColumns } from './to-adql';

export function OutputFields({ table, search, change }: FieldsProps): ReactNode {
  const [isPicking, setPicking] = useState(false);
  const [sortColumn, sign] = [
    search.sort.replace(/^-/, ''),
    search.sort.startsWith('-') ? '-' : '',
  ];
  return (
    <fieldset>
      <legend>Result</legend>
      <div className="row">
        <button type="button" onClick={() => setPicking(true)}>
          Columns: {chosenColumns(search, table).length} of {table.columns.length}
        </button>
        <TextField
          label="Most rows"
          hideLabel
          placeholder="Most rows"
          inputMode="numeric"
          value={search.top}
          onChange={(top) => change({ top })}
        />
      </div>
      <div className="row">
        <ColumnChoice
          label="Sort by"
          table={table}
          value={sortColumn}
          onChange={(name) => change({ sort: name && sign + name })}
        />
        {sortColumn ? (
          <Tick
            value={sign === '-'}
            onChange={(down) => change({ sort: (down ? '-' : '') + sortColumn })}
          >
            Descending
          </Tick>
        ) : null}
        <Tick value={search.count !== ''} onChange={(on) => change({ count: on ? '1' : '' })}>
          Count only
        </Tick>
      </div>
      {isPicking && (
        <Sheet title="Columns" onClose={() => setPicking(false)}>
          <ColumnPicker table={table} search={search} change={change} />
        </Sheet>
      )}
    </fieldset>
  );
}

function ColumnPicker({ table, search, change }: FieldsProps): ReactNode {
  const [typed, setTyped] = useState('');
  const [chosen, setChosen] = useState(chosenColumns(search, table));
  const isEmpty = useEmptiness(table);
  const shown = findColumns(table.columns, typed, isEmpty);
  const inTableOrder = table.columns
    .filter((column) => shown.includes(column))
    .map(({ name }) => name);
  const choose = (names: readonly string[]): void => {
    setChosen(names);
    change({ columns: names.length === table.columns.length ? ['*'] : names });
  };
  return (
    <>
      <div className="bar">
        <TextField
          label="Find a column"
          hideLabel
          type="search"
          placeholder="Find by name or meaning"
          value={typed}
          onChange={setTyped}
        />
        <button type="button" onClick={() => choose([...new Set([...chosen, ...inTableOrder])])}>
          All
        </button>
        <button
          type="button"
          onClick={() =>
            choose(chosen.filter((name) => !shown.some((column) => column.name === name)))
          }
        >
          None
        </button>
      </div>
      <p className="muted" role="status">
        {chosen.length > 0
          ? `${chosen.length} chosen.`
          : 'With none chosen, you get the principal ones.'}{' '}
        {shown.length === 0 && 'No column matches.'}
      </p>
      <div className="picks">
        {shown.map((column) => (
          <Tick
            key={column.name}
            value={chosen.includes(column.name)}
            onChange={(on) =>
              choose(on ? [...chosen, column.name] : chosen.filter((name) => name !== column.name))
            }
          >
            <code>{withUnit(column)}</code> <span className="muted">{column.description}</span>
            {isEmpty(column) && <span className="badge">empty</span>}
          </Tick>
        ))}
      </div>
    </>
  );
}
