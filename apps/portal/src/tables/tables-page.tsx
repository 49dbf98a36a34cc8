'use client';

import dynamic from 'next/dynamic';
import Link from 'next/link';
import { useSearchParams } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import type { TableInfo } from '../../contract';
import { holdsData, useTables } from '../service/archive';
import { address } from '../service/http';
import { useHolding } from '../service/statistics';
import { TextField } from '../site/field';
import { Empty, Loaded } from '../site/states';
import { ColumnList } from './column-list';
import { TableFacts } from './table-facts';

const CoverageMap = dynamic(async () => (await import('./coverage')).CoverageMap, {
  loading: () => <div className="panel view" />,
});

export function TablesPage(): ReactNode {
  const wanted = useSearchParams().get('table');
  const [typed, setTyped] = useState('');
  return (
    <Loaded query={useTables()} waiting="Loading the tables…">
      {({ tables: all }) => {
        const tables = all.toSorted((a, b) => Number(holdsData(b)) - Number(holdsData(a)));
        const table = wanted ? tables.find(({ listedAs }) => listedAs === wanted) : tables[0];
        const listed = tables.filter(({ listedAs, description = '' }) =>
          `${listedAs} ${description}`.toLowerCase().includes(typed.toLowerCase()),
        );
        return (
          <div className="workspace narrow">
            <nav className="panel index" aria-label="Tables">
              <TextField
                label="Find a table"
                hideLabel
                type="search"
                placeholder="Find a table"
                value={typed}
                onChange={setTyped}
              />
              <div>
                {listed.map(({ listedAs }) => (
                  <Link
                    key={listedAs}
                    href={address('/tables', { table: listedAs })}
                    prefetch={false}
                    aria-current={listedAs === table?.listedAs ? 'page' : undefined}
                  >
                    {listedAs}
                  </Link>
                ))}
                {listed.length === 0 && <p className="muted">No table matches.</p>}
              </div>
            </nav>
            {table ? (
              <Details key={table.listedAs} table={table} />
            ) : (
              <Empty title="There is no such table">
                <p>Choose one from the list.</p>
              </Empty>
            )}
          </div>
        );
      }}
    </Loaded>
  );
}

function Details({ table }: { table: TableInfo }): ReactNode {
  const { listedAs } = table;
  const [inFull, setInFull] = useState(false);
  const holding = useHolding(table, inFull);
  return (
    <div className="stack">
      <div className="views">
        <div className="stack">
          <h1>{listedAs}</h1>
          <TableFacts table={table} holding={holding.data} />
          <p>{table.description}</p>
          <div className="bar start">
            <Link className="button primary" href={address('/search', { table: listedAs })}>
              Search it
            </Link>
            <Link
              className="button"
              href={address('/query', { adql: `SELECT TOP 100 *\nFROM ${listedAs}`, run: '1' })}
            >
              See some rows
            </Link>
          </div>
        </div>
        {table.position && (
          <Loaded query={holding} waiting="Working out the sky coverage…">
            {({ coverage }) =>
              coverage ? (
                <CoverageMap coverage={coverage} />
              ) : (
                <Empty title="Sky coverage">
                  <p>That takes reading the whole table.</p>
                  <button type="button" onClick={() => setInFull(true)}>
                    Work it out
                  </button>
                </Empty>
              )
            }
          </Loaded>
        )}
      </div>
      <ColumnList table={table} />
    </div>
  );
}
