import { formatName } from '@almagest/adql';
import { publicName, type PublishedTable } from '@almagest/archive';
import type { ConeCount } from '@almagest/portal/contract/statistics';
import type { Read } from './reading';

const MAX_COUNT = 100_000;

/** Each table of a query takes locks on itself and its indexes, and PostgreSQL has a fixed number. */
const TABLES_PER_QUERY = 32;

/** In degrees. */
export type Cone = readonly [ra: number, dec: number, radius: number];

/** For each table that has positions. */
export async function countInCone(
  tables: readonly PublishedTable[],
  cone: Cone,
  read: Read,
): Promise<ConeCount[]> {
  const placed = tables.filter(({ layout }) => layout?.position);
  const counts: ConeCount[] = [];
  while (placed.length > 0) {
    const some = placed.splice(0, TABLES_PER_QUERY);
    const queries = some.map((table, index) => {
      const position = table.layout?.position?.map(formatName).join(', ') ?? '';
      const rows = `SELECT TOP ${MAX_COUNT + 1} 1 AS one FROM ${publicName(table)} WHERE CONTAINS(POINT(${position}), CIRCLE(${cone.join(', ')})) = 1`;
      return `SELECT ${index}, COUNT(*) FROM (${rows}) AS hits`;
    });
    const found = new Map(
      (await read(queries.join(' UNION ALL '))) as readonly (readonly [number, number])[],
    );
    for (const [index, table] of some.entries()) {
      const rows = found.get(index) ?? 0;
      counts.push({
        table: publicName(table),
        rows: Math.min(MAX_COUNT, rows),
        hasMore: rows > MAX_COUNT,
      });
    }
  }
  return counts;
}
