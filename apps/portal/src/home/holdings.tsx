import dynamic from 'next/dynamic';
import Link from 'next/link';
import { useState, type ReactNode } from 'react';
import type { TableInfo } from '../../contract';
import { address } from '../service/http';
import { useHolding } from '../service/statistics';
import { TableFacts } from '../tables/table-facts';

const Thumbnail = dynamic(async () => (await import('../tables/coverage')).CoverageThumbnail, {
  loading: () => <div className="thumbnail" />,
});

/** Each table that is shown costs the service a few queries. */
const TABLES_AT_A_TIME = 12;

export function Holdings({ tables }: { tables: readonly TableInfo[] }): ReactNode {
  const [count, setCount] = useState(TABLES_AT_A_TIME);
  return (
    <>
      <ul className="panel holdings" aria-label="Holdings">
        {tables.slice(0, count).map((table) => (
          <Holding key={table.listedAs} table={table} />
        ))}
      </ul>
      {count < tables.length && (
        <button type="button" onClick={() => setCount(count + TABLES_AT_A_TIME)}>
          Show more of the {tables.length.toLocaleString('en')} tables
        </button>
      )}
    </>
  );
}

function Holding({ table }: { table: TableInfo }): ReactNode {
  const { data: holding, error } = useHolding(table);
  const link = (path: string): string => address(path, { table: table.listedAs });
  return (
    <li>
      <div>
        <div className="bar start">
          <h3>
            <Link href={link('/tables')} prefetch={false}>
              {table.listedAs}
            </Link>
          </h3>
          <Link
            className="button small"
            href={link('/search')}
            prefetch={false}
            aria-label={`Search in ${table.listedAs}`}
          >
            Search
          </Link>
        </div>
        <p>{table.description}</p>
        <TableFacts table={table} holding={holding} />
        {error && <small className="warning">{error.message}</small>}
      </div>
      {holding?.coverage && <Thumbnail coverage={holding.coverage} />}
      {holding?.isPartial && table.position && (
        <Link href={link('/tables')} prefetch={false}>
          Work out its coverage
        </Link>
      )}
    </li>
  );
}
