import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { ColumnInfo, TableInfo } from '../../contract';
import type { Holding, TableStatistics } from '../../contract/statistics';
import { address, getJson } from './http';

function useFacts<Facts>(path: string, enabled: boolean): UseQueryResult<Facts> {
  return useQuery({
    queryKey: ['facts', path],
    queryFn: ({ signal }) => getJson<Facts>(path, { signal }),
    staleTime: 60_000,
    enabled,
  });
}

export function useHolding({ listedAs }: TableInfo, inFull = false): UseQueryResult<Holding> {
  return useFacts(address('/api/holding', { table: listedAs, full: inFull ? '1' : '0' }), true);
}

export function useStatistics(
  { listedAs }: TableInfo,
  enabled = true,
): UseQueryResult<TableStatistics> {
  return useFacts(address('/api/statistics', { table: listedAs }), enabled);
}

/** Of one column, which is quicker and reads more rows. */
export function useColumnStatistics(
  { listedAs }: TableInfo,
  { name }: ColumnInfo,
  { inFull = false, enabled = true } = {},
): UseQueryResult<TableStatistics> {
  const full = inFull ? '1' : '0';
  return useFacts(address('/api/statistics', { table: listedAs, column: name, full }), enabled);
}

/** Whether a column has no value. None counts as empty until that is known. */
export function useEmptiness(table: TableInfo, enabled = true): (column: ColumnInfo) => boolean {
  const statistics = useStatistics(table, enabled).data;
  const empty = new Set(
    statistics?.columns.filter(({ nulls }) => nulls === statistics.rows).map(({ name }) => name),
  );
  return ({ name }) => empty.has(name);
}
