import { useQuery } from '@tanstack/react-query';
import { useSearchParams } from 'next/navigation';
import { useEffect, useRef, type ReactNode } from 'react';
import { useUser } from '../service/archive';
import { startJob, type NewJob } from '../service/tap';
import { Loaded } from '../site/states';
import { dropDraft } from '../site/use-draft';
import { JobView } from './job-view';

/** Puts a search into the address, which runs it. `run` differs each time, so that it runs anew. */
export function showRun(parameters: URLSearchParams): void {
  dropDraft();
  parameters.set('run', Date.now().toString(36));
  history.pushState(null, '', `?${parameters.toString()}`);
}

interface Props {
  readonly prepare: () => Promise<NewJob>;
  /** Shown until something is run. */
  readonly children: ReactNode;
}

/** Runs what the address says. Reload and Back find the same job again; a shared link starts its own. */
export function Run({ prepare, children }: Props): ReactNode {
  const parameters = useSearchParams();
  const [run, user] = [parameters.get('run'), useUser()];
  const key = `job ${user.data?.name ?? ''} ${parameters.toString()}`;
  const job = useQuery({
    queryKey: ['run', key],
    enabled: run !== null && !user.isPending,
    async queryFn() {
      const earlier = sessionStorage.getItem(key);
      if (earlier) return earlier;
      const id = await startJob(await prepare());
      // A link that many follow is not remembered, since its job may have been deleted since.
      if (run !== '1') sessionStorage.setItem(key, id);
      return id;
    },
    gcTime: 0,
  });
  const place = useRef<HTMLElement>(null);
  useEffect(() => {
    // On a phone the result lies below the form.
    if (run && (place.current?.getBoundingClientRect().top ?? 0) > 0.7 * innerHeight)
      place.current?.scrollIntoView();
  }, [run]);
  return (
    <section ref={place} className="outcome" aria-label="Result">
      {run === null ? (
        children
      ) : (
        <Loaded query={job} waiting="Starting…">
          {(id) => <JobView key={id} id={id} />}
        </Loaded>
      )}
    </section>
  );
}
