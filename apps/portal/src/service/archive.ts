import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Site, TableInfo, TableList } from '../../contract';
import { getJson, ServiceError } from './http';

export interface User {
  readonly name: string;
  readonly programs: readonly string[];
}

/** The answer that says a session has ended also removes its cookie, so a second try is anonymous. */
async function despiteOldSession<Answer>(path: string): Promise<Answer> {
  return getJson<Answer>(path).catch((error: unknown) => {
    if (error instanceof ServiceError && error.status === 401) return getJson<Answer>(path);
    throw error;
  });
}

export function useSite(): UseQueryResult<Site> {
  return useQuery({ queryKey: ['site'], queryFn: () => despiteOldSession<Site>('/api/site') });
}

export function useTables(): UseQueryResult<TableList> {
  return useQuery({
    queryKey: ['tables'],
    queryFn: () => despiteOldSession<TableList>('/api/tables'),
    staleTime: 60_000,
  });
}

export function useUser(): UseQueryResult<User | null> {
  return useQuery({
    queryKey: ['user'],
    queryFn: async () => (await despiteOldSession<{ user: User | null }>('/api/user')).user,
    staleTime: 0,
  });
}

export function holdsData({ schema }: TableInfo): boolean {
  return schema !== 'TAP_SCHEMA';
}
