import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { getJson, promptly } from '../service/http';

/** Asks one of the operator's routes again and again, while the tab is in view. */
export function useWatched<Answer>(route: string, everySeconds: number): UseQueryResult<Answer> {
  return useQuery({
    queryKey: ['operator', route],
    queryFn: () => getJson<Answer>(`/api/operator/${route}`, promptly()),
    refetchInterval: 1000 * everySeconds,
    staleTime: 0,
    gcTime: 0,
  });
}

export function formatAge(seconds: number): string {
  if (seconds < 120) return `${Math.floor(seconds)} s`;
  return seconds < 7200 ? `${Math.floor(seconds / 60)} min` : `${Math.floor(seconds / 3600)} h`;
}
