import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Site, TableFiles, TableInfo, TableList } from '../../contract';
import { getJson } from './http';

export interface User {
  readonly name: string;
  readonly programs: readonly string[];
  readonly isOperator?: boolean;
  readonly isStaff?: boolean;
}

export function useSite(): UseQueryResult<Site> {
  return useQuery({ queryKey: ['site'], queryFn: () => getJson<Site>('/api/site') });
}

export function useTables(): UseQueryResult<TableList> {
  return useQuery({
    queryKey: ['tables'],
    queryFn: () => getJson<TableList>('/api/tables'),
    staleTime: 60_000,
  });
}

/** Undefined for a table without files, and until the tables are known. */
export function useTableFiles(listedAs: string | undefined): TableFiles | undefined {
  return useTables().data?.tables.find((table) => table.listedAs === listedAs)?.files;
}

/** It asks again now and then, so that a page which is left open learns that its session has ended. */
export function useUser(): UseQueryResult<User | null> {
  return useQuery({
    queryKey: ['user'],
    queryFn: async () => (await getJson<{ user: User | null }>('/api/user')).user,
    staleTime: 0,
    refetchInterval: ({ state }) => (state.data ? 60_000 : false),
  });
}

export function holdsData({ schema }: TableInfo): boolean {
  return schema !== 'TAP_SCHEMA';
}
