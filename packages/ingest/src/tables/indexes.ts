import { spatialIndexExpression } from '@almagest/adql';
import { runBetweenQueries, type Layout, type Queryable } from '@almagest/archive/publishing';
import { columnsNamed, storedColumns } from '../columns/look-up';
import type { TablePlan } from '../planning/plan';

type Indexed = Pick<TablePlan, 'columns' | 'layout'>;

/** For each kind of index on one column: PostgreSQL's method, and its operator class if it needs one. */
const KINDS = { btree: ['btree', ''], trigram: ['gin', ' gin_trgm_ops'] } as const;

export function spatialIndexOf(plan: Indexed): string | undefined {
  const [ra, dec] = columnsNamed(plan, plan.layout.position ?? []);
  return ra && dec && `gist (${spatialIndexExpression(ra.storedAs, dec.storedAs)})`;
}

/**
 * Gives a table the indexes of its plan, except the primary key. `earlier` has those that it has now,
 * and a draft has none. Returns whether anything was done.
 */
export async function matchIndexes(
  client: Queryable,
  sqlName: string,
  { plan, earlier }: { readonly plan: Indexed; readonly earlier: Layout | undefined },
  onWait?: () => void,
): Promise<boolean> {
  const spatial = earlier ? undefined : spatialIndexOf(plan);
  const wanted = spatial ? [spatial] : [];
  const unwanted: string[] = [];
  for (const kind of ['btree', 'trigram'] as const) {
    const [[method, operators], now, then] = [
      KINDS[kind],
      plan.layout[kind],
      earlier?.[kind] ?? [],
    ];
    const added = storedColumns(
      plan,
      now.filter((name) => !then.includes(name)),
    );
    wanted.push(...added.map((column) => `${method} (${column}${operators})`));
    for (const { storedAs } of columnsNamed(
      plan,
      then.filter((name) => !now.includes(name)),
    ))
      unwanted.push(...(await indexesOn(client, sqlName, storedAs, method)));
  }
  for (const definition of wanted)
    await client.query(`CREATE INDEX ON ${sqlName} USING ${definition}`);
  for (const index of unwanted) await runBetweenQueries(client, `DROP INDEX ${index}`, onWait);
  return wanted.length + unwanted.length > 0;
}

async function indexesOn(
  client: Queryable,
  sqlName: string,
  column: string,
  method: string,
): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    `SELECT indexrelid::regclass AS name FROM pg_index
       JOIN pg_attribute ON attrelid = indrelid AND attnum = indkey[0]
       JOIN pg_class ON pg_class.oid = indexrelid JOIN pg_am ON pg_am.oid = relam
     WHERE indrelid = $1::regclass AND attname = $2 AND amname = $3 AND indnatts = 1 AND NOT indisunique AND indpred IS NULL`,
    [sqlName, column, method],
  );
  return rows.map(({ name }) => name);
}
