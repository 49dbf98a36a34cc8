import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { JobDetails, JobInfo } from '../../contract';
import { getJson, request } from './http';
import { parseTable, type Row } from './tap';

export function isActive({ phase }: JobInfo): boolean {
  return phase === 'PENDING' || phase === 'QUEUED' || phase === 'EXECUTING';
}

export function getJob(id: string): Promise<JobDetails> {
  return getJson(`/api/jobs/${encodeURIComponent(id)}`);
}

/** Follows a job until it ends: closely at first, since most are short. */
export function useJob(id: string): UseQueryResult<JobDetails> {
  return useQuery({
    queryKey: ['jobs', id],
    queryFn: () => getJob(id),
    refetchInterval: ({ state: { data, dataUpdateCount } }) =>
      data && isActive(data) ? Math.min(1000, 80 * dataUpdateCount) : false,
  });
}

export function useJobs(last: number): UseQueryResult<JobInfo[]> {
  return useQuery({
    queryKey: ['jobs', last],
    queryFn: () => getJson<JobInfo[]>(`/api/jobs?last=${last}`),
    placeholderData: (earlier) => earlier,
    staleTime: 0,
    refetchInterval: ({ state }) => (state.data?.some(isActive) ? 1000 : 10_000),
  });
}

/** As many of a result's first rows as a browser can hold. */
export function useRows(id: string): UseQueryResult<readonly Row[]> {
  return useQuery({
    queryKey: ['rows', id],
    queryFn: async ({ signal }) =>
      parseTable(await (await request(`/api/jobs/${id}/rows`, { signal })).text()).data,
    structuralSharing: false,
    gcTime: 0,
  });
}
