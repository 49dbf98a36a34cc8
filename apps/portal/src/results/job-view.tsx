import { useMutation } from '@tanstack/react-query';
import dynamic from 'next/dynamic';
import type { ReactNode } from 'react';
import type { JobDetails } from '../../contract';
import { isActive, useJob, useRows } from '../service/jobs';
import { abortJob } from '../service/tap';
import { counted, formatSeconds } from '../site/format';
import { Empty, Loaded, Problem, Waiting } from '../site/states';
import { Matches } from '../targets/matches';

const Explorer = dynamic(() => import('./explorer'), {
  loading: () => <Waiting>Loading the rows…</Waiting>,
});

const WAITS: Readonly<Record<string, string>> = {
  PENDING: 'Not started yet.',
  QUEUED: 'Waiting for a worker…',
  EXECUTING: 'Running…',
};

/** A job in whatever phase it is. */
export function JobView({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useJob(id)} waiting="Starting…">
      {(job) => (isActive(job) ? <Progress job={job} /> : <Ended job={job} />)}
    </Loaded>
  );
}

function Progress({ job }: { job: JobDetails }): ReactNode {
  const abort = useMutation({ mutationFn: abortJob });
  return (
    <Waiting>
      <h2>{WAITS[job.phase]}</h2>
      <p aria-live="off">
        {job.seconds !== null &&
          `${counted(job.rowCount, 'row')} after ${formatSeconds(job.seconds)}. `}
        You can leave, and find it under Jobs.
      </p>
      <button type="button" onClick={() => abort.mutate(job.id)}>
        Abort
      </button>
      <Problem error={abort.error} />
    </Waiting>
  );
}

function Ended({ job }: { job: JobDetails }): ReactNode {
  if (job.phase === 'ERROR') return <Problem error={job.error} />;
  if (job.phase === 'ABORTED')
    return (
      <Empty title="The job was aborted">
        <p>It has no result.</p>
      </Empty>
    );
  return (
    <>
      <Matches job={job} />
      {job.rowCount > 0 ? (
        <Completed job={job} />
      ) : (
        <Empty title="No rows match">
          <p>
            Try a wider region or fewer conditions. Proprietary rows show only to their program,
            after signing in.
          </p>
        </Empty>
      )}
    </>
  );
}

function Completed({ job }: { job: JobDetails }): ReactNode {
  return (
    <Loaded query={useRows(job.id)} waiting="Loading the rows…">
      {(rows) => <Explorer job={job} rows={rows} />}
    </Loaded>
  );
}
