import { usePathname, useSearchParams } from 'next/navigation';
import { useEffect } from 'react';
import { keep, readKept, useKept } from '../service/kept';

/** Notes where the user is, so that the header's links and a sign-in lead back to the work there. */
export function VisitRecorder(): null {
  const [path, parameters] = [usePathname(), useSearchParams().toString()];
  useEffect(() => {
    if (path === '/account') return;
    const visited = parameters ? `${path}?${parameters}` : path;
    keep(`visit ${path}`, visited);
    keep('visit', visited);
  }, [path, parameters]);
  return null;
}

/** The address at which the user left this page. */
export function useLastVisit(path: string): string {
  return useKept(`visit ${path}`, path)[0];
}

/** The last address outside the account's page. */
export function latestVisit(): string | undefined {
  return readKept('visit') as string | undefined;
}
