import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { JobDetails, JobInfo } from '../../contract';
import { getJson, posting, promptly, request, ServiceError } from './http';
import { parseTable, type Row } from './tap';

export function isActive({ phase }: JobInfo): boolean {
  return phase === 'PENDING' || phase === 'QUEUED' || phase === 'EXECUTING';
}

export function isGone(error: Error | null): boolean {
  return error instanceof ServiceError && error.status === 404;
}

export async function getJob(id: string): Promise<JobDetails> {
  const job = await getJson<JobDetails>(`/api/jobs/${encodeURIComponent(id)}`, promptly());
  // A form with files sends its line breaks as CRLF.
  return { ...job, query: job.query.replaceAll('\r\n', '\n') };
}

/** Follows a job until it ends or is gone: closely at first, since most are short. */
export function useJob(id: string): UseQueryResult<JobDetails> {
  return useQuery({
    queryKey: ['jobs', id],
    queryFn: () => getJob(id),
    // It may be renamed or deleted in another tab.
    staleTime: 2000,
    refetchInterval({ state: { data, error, dataUpdateCount } }) {
      if (isGone(error) || (data && !isActive(data))) return false;
      return error ? 2000 : Math.min(1000, 80 * (dataUpdateCount + 1));
    },
  });
}

export async function renameJob(id: string, name: string): Promise<void> {
  await request(`/api/jobs/${id}/name`, promptly(posting({ name })));
}

export const PAGE_SIZE = 50;

export interface JobSearch {
  readonly text: string;
  /** With spaces between them. */
  readonly phases: string;
  /** Leaves out the jobs that were created later. */
  readonly upTo?: string | undefined;
}

function parametersOf({ text, phases, upTo }: JobSearch): string {
  const parameters = new URLSearchParams({ search: text, ...(upTo && { upto: upTo }) });
  for (const phase of phases.split(' ').filter(Boolean)) parameters.append('phase', phase);
  return parameters.toString();
}

export function findJobs(search: JobSearch, skip: number, take: number): Promise<JobInfo[]> {
  return getJson(`/api/jobs?${parametersOf(search)}&skip=${skip}&last=${take}`, promptly());
}

export interface JobPage {
  readonly search: JobSearch;
  /** The last one, if the wanted page is past it. */
  readonly page: number;
  readonly jobs: readonly JobInfo[];
  readonly count: number;
  /** When the newest of those that were counted was created. */
  readonly newest: string | undefined;
}

async function findPage(search: JobSearch, wanted: number): Promise<JobPage> {
  const first = await findJobs(search, 0, PAGE_SIZE);
  const newest = first[0]?.createdAt;
  const settled = { ...search, upTo: newest };
  const { count } =
    first.length < PAGE_SIZE
      ? { count: first.length }
      : await getJson<{ count: number }>(`/api/job-count?${parametersOf(settled)}`, promptly());
  const page = Math.max(0, Math.min(wanted, Math.ceil(count / PAGE_SIZE) - 1));
  const jobs = page === 0 ? first : await findJobs(settled, page * PAGE_SIZE, PAGE_SIZE);
  return { search, page, jobs, count, newest };
}

export function useJobs(search: JobSearch, page: number): UseQueryResult<JobPage> {
  return useQuery({
    queryKey: ['jobs', search, page],
    queryFn: () => findPage(search, page),
    placeholderData: (earlier) => earlier,
    staleTime: 0,
    gcTime: 0,
    refetchInterval: ({ state }) => (state.data?.jobs.some(isActive) ? 1000 : 10_000),
  });
}

/** As many of a result's first rows as a browser can hold. */
export async function getRows(id: string, signal?: AbortSignal): Promise<readonly Row[]> {
  return parseTable(await (await request(`/api/jobs/${id}/rows`, { signal })).text()).data;
}

export function useRows(id: string): UseQueryResult<readonly Row[]> {
  return useQuery({
    queryKey: ['rows', id],
    queryFn: ({ signal }) => getRows(id, signal),
    structuralSharing: false,
    gcTime: 0,
  });
}
