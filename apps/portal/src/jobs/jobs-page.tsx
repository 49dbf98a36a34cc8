'use client';

import { useMutation, useQueryClient } from '@tanstack/react-query';
import Link from 'next/link';
import { useState, type ReactNode } from 'react';
import type { JobInfo } from '../../contract';
import { useUser } from '../service/archive';
import { address } from '../service/http';
import { getJob, isActive, useJobs } from '../service/jobs';
import { abortJob, deleteJob, startJob } from '../service/tap';
import { counted, formatMoment, formatSeconds } from '../site/format';
import { Empty, Loaded, Problem } from '../site/states';

const PAGE_SIZE = 50;
const PHASES: Readonly<Record<JobInfo['phase'], string>> = {
  PENDING: 'Pending',
  QUEUED: 'Queued',
  EXECUTING: 'Running',
  COMPLETED: 'Completed',
  ERROR: 'Failed',
  ABORTED: 'Aborted',
};

export function JobsPage(): ReactNode {
  const [last, setLast] = useState(PAGE_SIZE);
  const user = useUser().data;
  const query = useJobs(last);
  return (
    <div className="page">
      <h1>Jobs</h1>
      <p className="muted">
        {user
          ? 'All your jobs, from here and from your scripts.'
          : 'The jobs from this browser. Sign in to see those from your scripts too.'}
      </p>
      {query.isRefetchError && <Problem error={query.error} />}
      <Loaded query={query} waiting="Loading your jobs…">
        {(jobs) =>
          jobs.length === 0 ? (
            <Empty title="No jobs yet">
              <p>Each search runs as a job, and waits here with its result.</p>
              <Link className="button primary" href="/search">
                Start a search
              </Link>
            </Empty>
          ) : (
            <>
              <ul className="stack">
                {jobs.map((job) => (
                  <Entry key={job.id} job={job} />
                ))}
              </ul>
              {jobs.length === last && (
                <button type="button" onClick={() => setLast(last + PAGE_SIZE)}>
                  Show older jobs
                </button>
              )}
            </>
          )
        }
      </Loaded>
    </div>
  );
}

function Entry({ job }: { job: JobInfo }): ReactNode {
  const { id, phase } = job;
  const client = useQueryClient();
  const action = useMutation({
    mutationFn: (act: (id: string) => Promise<unknown>) => act(id),
    onSettled: () => client.invalidateQueries({ queryKey: ['jobs'] }),
  });
  const button = (label: string, act: (id: string) => Promise<unknown>): ReactNode => (
    <button
      type="button"
      className="small"
      disabled={action.isPending}
      onClick={() => action.mutate(act)}
    >
      {label}
    </button>
  );
  const facts = [
    job.runId,
    formatMoment(job.createdAt),
    job.seconds !== null && formatSeconds(job.seconds),
    (phase === 'COMPLETED' || phase === 'EXECUTING') &&
      counted(job.rowCount, 'row') + (job.overflowed ? ', cut at the limit' : ''),
    `expires ${formatMoment(job.destroyAt)}`,
  ];
  return (
    <li className="panel job">
      <div className="bar">
        <p>
          <span className={`badge ${phase.toLowerCase()}`} role="status">
            {PHASES[phase]}
          </span>{' '}
          <span className="muted">{facts.filter(Boolean).join(' · ')}</span>
        </p>
        <div className="bar start">
          {phase === 'COMPLETED' && (
            <Link
              className="button small primary"
              href={address('/results', { job: id })}
              prefetch={false}
            >
              Open
            </Link>
          )}
          {/* Uploads are not kept once a job has ended. */}
          {isActive(job)
            ? button('Abort', abortJob)
            : job.uploads.length === 0 &&
              button('Run again', async () =>
                startJob({ query: (await getJob(id)).query, uploads: [] }),
              )}
          <Link className="button small" href={address('/query', { edit: id })} prefetch={false}>
            Edit
          </Link>
          {button('Delete', deleteJob)}
        </div>
      </div>
      <pre>
        {job.query}
        {job.isCut && '…'}
      </pre>
      {job.error && <p className="notice bad">{job.error}</p>}
      <Problem error={action.error} />
    </li>
  );
}
