import dynamic from 'next/dynamic';
import type { ReactNode } from 'react';
import type { JobDetails } from '../../contract';
import { useUser } from '../service/archive';
import { isActive, isGone, useJob, useRows } from '../service/jobs';
import { abortJob, runPendingJob } from '../service/tap';
import { counted, formatSeconds } from '../site/format';
import { Empty, Loaded, Problem, Waiting } from '../site/states';
import { onSingleClick, useAction } from '../site/use-action';
import { Matches } from '../targets/matches';

const Explorer = dynamic(() => import('./explorer'), {
  loading: () => <Waiting>Loading the rows…</Waiting>,
});

const WAITS: Readonly<Record<string, string>> = {
  PENDING: 'Not started yet.',
  QUEUED: 'Waiting for a worker…',
  EXECUTING: 'Running…',
};

interface Props {
  readonly id: string;
  /** Absent if the job's query is not known. */
  readonly onRunAgain: (() => void) | undefined;
}

/** A job in whatever phase it is. */
export function JobView({ id, onRunAgain }: Props): ReactNode {
  const { data: job, error, refetch } = useJob(id);
  const again = onRunAgain && (
    <button type="button" onClick={onSingleClick(onRunAgain)}>
      Run again
    </button>
  );
  const problem = isGone(error) ? (
    <Problem error="This job is gone. It was deleted, has expired, or belongs to a user who is not signed in here.">
      {again}
    </Problem>
  ) : (
    <Problem error={error}>
      <button type="button" onClick={() => void refetch()}>
        Try again
      </button>
    </Problem>
  );
  // What was last heard of a job on its way may no longer be true, while a result stays what it was.
  if (!job || isActive(job))
    return error ? problem : job ? <Progress job={job} /> : <Waiting>Starting…</Waiting>;
  return (
    <>
      {isGone(error) && problem}
      <Ended job={job} again={again} />
    </>
  );
}

function Progress({ job }: { job: JobDetails }): ReactNode {
  const change = useAction((act: (id: string) => Promise<void>) => act(job.id));
  return (
    <Waiting>
      <h2>{job.isStalled ? 'Its worker has stopped answering' : WAITS[job.phase]}</h2>
      <p aria-live="off">
        {job.isStalled
          ? 'It starts again when a worker is back. '
          : job.seconds !== null &&
            `${counted(job.rowCount, 'row')} after ${formatSeconds(job.seconds)}. `}
        You can leave, and find it under Jobs.
      </p>
      {job.phase === 'PENDING' && (
        <button type="button" onClick={() => change.start(runPendingJob)}>
          Start
        </button>
      )}
      <button type="button" onClick={onSingleClick(() => change.start(abortJob))}>
        Abort
      </button>
      <Problem error={change.error} />
    </Waiting>
  );
}

function Ended({ job, again }: { job: JobDetails; again: ReactNode }): ReactNode {
  const user = useUser().data;
  if (job.phase === 'ERROR') return <Problem error={job.error} />;
  if (job.phase === 'ABORTED')
    return (
      <Empty title="The job was aborted">
        <p>{job.error ?? 'It has no result.'}</p>
        {again}
      </Empty>
    );
  return (
    <>
      {job.owner === null && user && (user.isStaff || user.programs.length > 0) && (
        <div className="notice">
          <p>This job ran without signing in, so it has none of your proprietary rows.</p>
          {again}
        </div>
      )}
      <Matches job={job} />
      {job.rowCount > 0 ? (
        <Completed job={job} />
      ) : (
        <Empty title="No rows match">
          <p>
            Try a wider region or fewer conditions.
            {/\b(CIRCLE|DISTANCE)\(/i.test(job.query) &&
              ' A nearby star, or a telescope’s pointing, can lie arcminutes from a catalogue’s position.'}
            {!user && ' Proprietary rows show only to their program, after signing in.'}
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
