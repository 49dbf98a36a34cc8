import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import { useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import type { TableInfo } from '../../contract';
import type { ConeCount } from '../../contract/statistics';
import { address, getJson } from '../service/http';
import { Choice, TextField } from '../site/field';
import { counted } from '../site/format';
import { Loaded } from '../site/states';
import { dropDraft, useDraft } from '../site/use-draft';
import { describeLocated, locate } from '../targets/locate';

/** In arcminutes. */
const RADII = [
  ['0.1', '6″'],
  ['1', '1′'],
  ['10', '10′'],
  ['60', '1°'],
  ['300', '5°'],
] as const;

const MAX_NAMED_MISSES = 12;

/** A cone as the search form's address has it. */
type Cone = Readonly<Record<'at' | 'radius', string>>;

function coneIn(parameters: Pick<URLSearchParams, 'get'>): Cone {
  return { at: parameters.get('at') ?? '', radius: parameters.get('radius') ?? '10' };
}

/** One name or position, counted in all tables. */
export function SearchEverywhere({ tables }: { tables: readonly TableInfo[] }): ReactNode {
  const asked = coneIn(useSearchParams());
  const [cone, setCone] = useDraft(coneIn);
  const search = (): void => {
    dropDraft();
    history.pushState(null, '', address('', cone));
  };
  return (
    <section className="panel" aria-label="Search all tables">
      <form
        className="quick"
        onSubmit={(event) => {
          event.preventDefault();
          search();
        }}
      >
        <TextField
          label="Object or position"
          placeholder="M45, or 15:52:00 +27:36:00"
          required
          value={cone.at}
          onChange={(at) => setCone((old) => ({ ...old, at }))}
        />
        <Choice
          label="Within"
          value={cone.radius}
          options={RADII}
          onChange={(radius) => setCone((old) => ({ ...old, radius }))}
        />
        <button className="primary">Search all tables</button>
      </form>
      {asked.at.trim() && (
        <Counts cone={asked} unplaced={tables.filter(({ position }) => !position).length} />
      )}
    </section>
  );
}

function Counts({ cone, unplaced }: { cone: Cone; unplaced: number }): ReactNode {
  const found = useQuery({
    queryKey: ['counts', cone],
    async queryFn({ signal }) {
      const located = await locate(cone.at);
      const [ra = '', dec = ''] = located.position.map(String);
      const radius = String(Number(cone.radius) / 60);
      const counts = await getJson<ConeCount[]>(address('/api/counts', { ra, dec, radius }), {
        signal,
      });
      return { located, counts };
    },
    staleTime: 60_000,
  });
  const radius = RADII.find(([arcminutes]) => arcminutes === cone.radius)?.[1] ?? `${cone.radius}′`;
  return (
    <Loaded query={found} waiting="Counting…">
      {({ located, counts }) => {
        const misses = counts.filter(({ rows }) => rows === 0).map(({ table }) => table);
        const hits = counts.filter(({ rows }) => rows > 0).sort((a, b) => b.rows - a.rows);
        return (
          <div className="stack" role="status">
            <p>
              Within {radius} of {cone.at}{' '}
              <span className="muted">({describeLocated(located)})</span>
            </p>
            {/* A link has the position that was counted, since each table may place a name differently. */}
            <ul className="cards">
              {hits.map(({ table, rows, hasMore }) => (
                <li key={table}>
                  <Link
                    href={address('/search', {
                      table,
                      ...cone,
                      at: located.source ? located.position.join(' ') : cone.at,
                      run: '1',
                    })}
                    prefetch={false}
                  >
                    <strong>{(hasMore ? 'Over ' : '') + counted(rows, 'row')}</strong>{' '}
                    <code>{table}</code>
                  </Link>
                </li>
              ))}
            </ul>
            <small>
              {misses.length > 0 &&
                `No rows in ${misses.length > MAX_NAMED_MISSES ? counted(misses.length, 'table') : misses.join(', ')}. `}
              {unplaced > 0 && `Not searched: ${counted(unplaced, 'table')} without positions.`}
            </small>
          </div>
        );
      }}
    </Loaded>
  );
}
