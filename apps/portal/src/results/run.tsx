import { useQuery } from '@tanstack/react-query';
import { usePathname, useSearchParams } from 'next/navigation';
import { useEffect, useRef, type ReactNode } from 'react';
import { ServiceError } from '../service/http';
import { useSession } from '../service/session';
import { abortJob, startJob, type NewJob } from '../service/tap';
import { Loaded, Problem } from '../site/states';
import { dropDraft } from '../site/use-draft';
import { jobAt, noteJobAt } from './job-addresses';
import { JobView } from './job-view';
import { noteSuccession } from './succession';

/** The `run` of a link that anybody may follow, any number of times. */
const SHARED_RUN = '1';

function withNewRun(parameters: URLSearchParams): string {
  const changed = new URLSearchParams(parameters);
  changed.set('run', Date.now().toString(36));
  return `?${changed.toString()}`;
}

/** Puts a search into the address, which runs it. `run` differs each time, so that it runs anew. */
export function showRun(parameters: URLSearchParams): void {
  dropDraft();
  history.pushState(null, '', withNewRun(parameters));
}

interface Props {
  readonly prepare: () => Promise<NewJob>;
  /** Shown above the result. */
  readonly caveats?: ReactNode;
  /** Shown until something is run. */
  readonly children: ReactNode;
}

/** Runs what the address says. Reload and Back find the same job again; a shared link starts its own. */
export function Run({ prepare, caveats, children }: Props): ReactNode {
  const parameters = useSearchParams();
  const run = parameters.get('run');
  useEffect(() => {
    if (run === SHARED_RUN) history.replaceState(null, '', withNewRun(parameters));
  }, [run, parameters]);

  const { user = null, era = 0 } = useSession() ?? {};
  const address = `${usePathname()}?${parameters.toString()}`;
  // Back may lead to the searches of a user who has since signed out. Those wait to be asked for.
  const isDue = run !== null && (run === SHARED_RUN || !(parseInt(run, 36) < era));
  const shown = useRef<Promise<string | undefined>>(undefined);
  const job = useQuery({
    queryKey: ['run', address],
    enabled: isDue && run !== SHARED_RUN,
    queryFn() {
      const earlier = jobAt(address, user);
      // After a sign-in, the search takes the place of its anonymous run.
      const replaced = shown.current ?? Promise.resolve(jobAt(address, null));
      const id = earlier
        ? Promise.resolve(earlier)
        : replace(replaced, prepare, (started) => noteJobAt(address, user, started));
      shown.current = id.catch(() => replaced);
      return id;
    },
    gcTime: 0,
  });

  const place = useRef<HTMLElement>(null);
  useEffect(() => {
    // The form may be longer than the window, and on a phone the result lies below it.
    const top = place.current?.getBoundingClientRect().top ?? 0;
    if (isDue && (top < 0 || top > 0.6 * innerHeight)) place.current?.scrollIntoView();
  }, [run, isDue]);
  const runAgain = (): void => history.pushState(null, '', withNewRun(parameters));
  return (
    <section ref={place} className={isDue ? 'outcome running' : 'outcome'} aria-label="Result">
      {isDue && caveats}
      {!isDue ? (
        children
      ) : job.error && !(job.error instanceof ServiceError) ? (
        // What was typed wrongly does not get better with another try.
        <Problem error={job.error} />
      ) : (
        <Loaded query={job} waiting="Starting…">
          {(id) => <JobView key={id} id={id} onRunAgain={runAgain} />}
        </Loaded>
      )}
    </section>
  );
}

/** Starts a job, and aborts the one whose place on the page it takes. That may have ended long ago. */
async function replace(
  replaced: Promise<string | undefined>,
  prepare: Props['prepare'],
  onStarted: (id: string) => void,
): Promise<string> {
  const id = await startJob(await prepare());
  onStarted(id);
  const old = await replaced;
  if (old) noteSuccession(old, id);
  // If this fails, the old job stays under Jobs, where it can be aborted.
  if (old) abortJob(old).catch(() => undefined);
  return id;
}
