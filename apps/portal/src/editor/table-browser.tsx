import { formatName } from '@almagest/adql';
import { useState, type ReactNode } from 'react';
import { useKept } from '../service/kept';
import { TextField } from '../site/field';
import { findColumns } from '../site/find-columns';
import type { KnownTable } from './assistance';

/** An archive may have thousands. */
const MAX_TABLES = 100;

interface Props {
  readonly tables: readonly KnownTable[];
  readonly onInsert: (text: string) => void;
}

/** The tables and their columns. A click puts a name into the query. */
export function TableBrowser({ tables, onInsert }: Props): ReactNode {
  const [typed, setTyped] = useState('');
  const [opened, setOpened] = useKept('editor table', '');
  const wanted = typed.trim().toLowerCase();
  const found = tables.flatMap((table) => {
    const isNamed = table.listedAs.toLowerCase().includes(wanted);
    const columns = isNamed ? table.columns : findColumns(table.columns, wanted);
    return columns.length > 0 ? { name: table.listedAs, columns, isNamed } : [];
  });
  return (
    <aside className="panel browser" aria-label="Tables and columns">
      <TextField
        label="Find a table or a column"
        hideLabel
        type="search"
        placeholder="Find a table or a column"
        value={typed}
        onChange={setTyped}
      />
      <ul>
        {found.slice(0, MAX_TABLES).map(({ name, columns, isNamed }) => {
          const isOpen = name === opened || !isNamed;
          return (
            <li key={name}>
              <div className="table">
                <button
                  type="button"
                  aria-expanded={isOpen}
                  onClick={() => setOpened(isOpen ? '' : name)}
                >
                  {name}
                </button>
                <button type="button" aria-label={`Insert ${name}`} onClick={() => onInsert(name)}>
                  Insert
                </button>
              </div>
              {isOpen &&
                columns.map(({ name: column, type, unit, description }) => (
                  <button
                    key={column}
                    type="button"
                    title={description}
                    onClick={() => onInsert(formatName(column))}
                  >
                    <code>{column}</code>
                    <small>{[unit ?? type, description].filter(Boolean).join(' · ')}</small>
                  </button>
                ))}
            </li>
          );
        })}
        {found.length === 0 && <li className="muted">Nothing matches.</li>}
        {found.length > MAX_TABLES && <li className="muted">Type a name to find the others.</li>}
      </ul>
    </aside>
  );
}
