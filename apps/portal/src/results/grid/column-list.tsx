import { useMemo, useState, type ReactNode } from 'react';
import { Tick, TextField } from '../../site/field';
import { findColumns } from '../../site/find-columns';
import { counted } from '../../site/format';
import type { Linked } from '../linked';
import type { ColumnLayout } from './layout';

interface Props extends Pick<Linked, 'columns' | 'rows'> {
  readonly layout: ColumnLayout;
  readonly onGoTo: (column: number) => void;
}

/** Finds, hides and shows the grid's columns. */
export function ColumnList({ columns, rows, layout: { visible, show }, onGoTo }: Props): ReactNode {
  const [typed, setTyped] = useState('');
  const all = useMemo(
    () =>
      columns.map((column, index) => ({
        ...column,
        index,
        isEmpty: rows.every((row) => (row[index] ?? '') === ''),
      })),
    [columns, rows],
  );
  const found = findColumns(all, typed, ({ isEmpty }) => isEmpty);
  const filled = visible.filter((index) => !all[index]?.isEmpty);
  const goTo = (index: number): void => {
    show([...visible, index]);
    onGoTo(index);
  };
  return (
    <>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (typed.trim() && found[0]) goTo(found[0].index);
        }}
      >
        <TextField
          label="Find a column"
          hideLabel
          autoFocus
          type="search"
          placeholder="Find a column by its name or description"
          value={typed}
          onChange={setTyped}
        />
      </form>
      <div className="bar">
        <span className="muted" role="status">
          {visible.length} of {counted(columns.length, 'column')} shown
        </span>
        <div className="bar">
          <button type="button" className="small" onClick={() => show([...columns.keys()])}>
            Show all
          </button>
          <button type="button" className="small" onClick={() => show([])}>
            Hide all
          </button>
          {filled.length < visible.length && (
            <button type="button" className="small" onClick={() => show(filled)}>
              Hide empty
            </button>
          )}
        </div>
      </div>
      {found.length === 0 && <p className="muted">No column has these words.</p>}
      <ul className="columns">
        {found.map(({ index, name, description, isEmpty }) => (
          <li key={index}>
            <Tick
              value={visible.includes(index)}
              onChange={(on) =>
                show(on ? [...visible, index] : visible.filter((other) => other !== index))
              }
            >
              <code>{name}</code>
            </Tick>
            <small>{[isEmpty && 'Empty', description].filter(Boolean).join(' · ')}</small>
            <button
              type="button"
              className="small quiet"
              aria-label={`Go to ${name}`}
              onClick={() => goTo(index)}
            >
              Go to
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}
