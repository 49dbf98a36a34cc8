'use client';

import Link from 'next/link';
import type { ReactNode } from 'react';
import type { TableInfo } from '../../contract';
import { holdsData, useSite, useTables } from '../service/archive';
import { serviceUrl } from '../service/base-path';
import { address } from '../service/http';
import { Code } from '../site/code';
import { Empty, Loaded } from '../site/states';
import { Holdings } from './holdings';
import { SearchEverywhere } from './search-everywhere';

const MAX_EXAMPLES = 6;

export function HomePage(): ReactNode {
  const site = useSite().data;
  return (
    <div className="page home">
      <h1>{site?.name ?? 'Archive'}</h1>
      <p className="lead">{site?.description}</p>
      <Loaded query={useTables()} waiting="Loading the tables…">
        {({ tables }) => <Offers tables={tables.filter(holdsData)} />}
      </Loaded>
    </div>
  );
}

function Offers({ tables }: { tables: readonly TableInfo[] }): ReactNode {
  if (tables.length === 0)
    return (
      <Empty title="No table is published yet">
        <p>
          The operator loads one with <code>almagest ingest</code>.
        </p>
      </Empty>
    );
  const examples = tables.flatMap((table) =>
    table.examples.slice(0, 2).map((example) => ({ ...example, table: table.listedAs })),
  );
  return (
    <>
      {tables.some(({ position }) => position) && <SearchEverywhere tables={tables} />}
      <h2>What is here</h2>
      <Holdings tables={tables} />
      {examples.length > 0 && <h2>Try a search</h2>}
      <ul className="cards">
        {examples.slice(0, MAX_EXAMPLES).map(({ name, query, table }) => (
          <li key={table + name}>
            <Link href={address('/query', { adql: query, run: '1' })} prefetch={false}>
              <strong>{name}</strong>
              <code>{table}</code>
            </Link>
          </li>
        ))}
      </ul>
      <h2>From your own tools</h2>
      <p className="muted">Give TOPCAT, pyvo or astroquery this TAP address.</p>
      <Code label="TAP address">{`${serviceUrl()}/tap`}</Code>
    </>
  );
}
