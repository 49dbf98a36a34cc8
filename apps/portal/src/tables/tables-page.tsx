'use client';

import { useQuery } from '@tanstack/react-query';
import dynamic from 'next/dynamic';
import Link from 'next/link';
import { useSearchParams } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import type { TableInfo } from '../../contract';
import { holdsData, useTables } from '../service/archive';
import { address } from '../service/http';
import { querySync } from '../service/tap';
import { TextField } from '../site/field';
import { findColumns } from '../site/find-columns';
import { counted } from '../site/format';
import { Empty, Loaded } from '../site/states';

const Coverage = dynamic(() => import('./coverage'));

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
  const { listedAs, columns } = table;
  const [typed, setTyped] = useState('');
  const counting = useQuery({
    queryKey: ['count', listedAs],
    queryFn: async ({ signal }) =>
      Number((await querySync(`SELECT COUNT(*) FROM ${listedAs}`, [], signal)).data[0]?.[0]),
    enabled: table.rowCount === undefined,
  });
  const rows = table.rowCount ?? counting.data;
  const facts = [
    rows !== undefined &&
      `${table.isEstimate ? 'about ' : ''}${counted(rows, 'row')}${table.hasEmbargo ? ' that you may see' : ''}`,
    counted(columns.length, 'column'),
    table.fileColumn && 'with files',
  ];
  const shown = findColumns(columns, typed);
  return (
    <div className="stack">
      <div className="views">
        <div className="stack">
          <h1>{listedAs}</h1>
          <p className="muted">{facts.filter(Boolean).join(' · ')}</p>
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
        {table.position && <Coverage table={table} />}
      </div>
      <TextField
        label="Find a column"
        hideLabel
        type="search"
        placeholder="Find a column by name or meaning"
        value={typed}
        onChange={setTyped}
      />
      <div className="panel listing" tabIndex={0} role="region" aria-label="Columns">
        <table>
          <thead>
            <tr>
              {['Column', 'Type', 'Unit', 'Description', 'UCD'].map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map(({ name, type, unit, description, ucd, indexed }) => (
              <tr key={name}>
                <th scope="row">
                  <code>{name}</code> {indexed && <span className="badge">indexed</span>}
                </th>
                <td>{type}</td>
                <td>{unit}</td>
                <td className="prose">{description}</td>
                <td className="muted">{ucd}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {shown.length === 0 && <Empty title="No column matches" />}
      </div>
    </div>
  );
}
