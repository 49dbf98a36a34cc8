import { useQueryClient } from '@tanstack/react-query';
import Link from 'next/link';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import type { JobInfo } from '../../contract';
import { addressToEdit } from '../results/job-addresses';
import { address } from '../service/http';
import { isActive } from '../service/jobs';
import { abortJob } from '../service/tap';
import { counted, formatMoment, formatSeconds } from '../site/format';
import { Problem } from '../site/states';
import { onSingleClick, useAction } from '../site/use-action';
import { JobName } from './job-name';
import { useRunAgain } from './run-again';

const PHASES: Readonly<Record<JobInfo['phase'], string>> = {
  PENDING: 'Pending',
  QUEUED: 'Queued',
  EXECUTING: 'Running',
  COMPLETED: 'Completed',
  ERROR: 'Failed',
  ABORTED: 'Aborted',
};

/** What tells one search from another comes after the columns, and only a few lines are shown. */
function withShortSelectList(query: string): string {
  return query.replace(/^(SELECT [^\n]{30}[^\n,]*),[^\n]{20,}(?=\r?\nFROM )/i, '$1, …');
}

interface Props {
  readonly job: JobInfo;
  /** The latest poll has failed, so a job that was on its way may be in any phase. */
  readonly isStale: boolean;
  readonly isSignedIn: boolean;
  readonly isChosen: boolean;
  readonly onChoose: (isChosen: boolean) => void;
  readonly onDelete: () => void;
}

export function JobEntry({
  job,
  isStale,
  isSignedIn,
  isChosen,
  onChoose,
  onDelete,
}: Props): ReactNode {
  const { id, phase } = job;
  const client = useQueryClient();
  const refresh = (): Promise<void> => client.invalidateQueries({ queryKey: ['jobs'] });
  const abort = useAction(() => abortJob(id).then(refresh));
  const router = useRouter();
  const again = useRunAgain((started) => router.push(address('/results', { job: started })));
  const doubt = isStale && isActive(job) ? 'Unknown' : job.isStalled && 'Worker lost';
  const facts = [
    formatMoment(job.createdAt),
    job.seconds !== null && formatSeconds(job.seconds),
    (phase === 'COMPLETED' || phase === 'EXECUTING') &&
      counted(job.rowCount, 'row') + (job.overflowed ? ', cut at the limit' : ''),
    isSignedIn && job.owner === null && 'not signed in',
    `expires ${formatMoment(job.destroyAt)}`,
  ];
  const button = (label: string, onClick: () => void): ReactNode => (
    <button type="button" className="small" onClick={onSingleClick(onClick)}>
      {label}
    </button>
  );
  return (
    <li className="panel job">
      <div className="bar">
        <label className="tick">
          <input
            type="checkbox"
            checked={isChosen}
            onChange={({ target }) => onChoose(target.checked)}
          />
          <span>
            <span className={doubt ? 'badge' : `badge ${phase.toLowerCase()}`}>
              {doubt || PHASES[phase]}
            </span>{' '}
            <strong>{job.runId}</strong>{' '}
            <span className="muted">{facts.filter(Boolean).join(' · ')}</span>
          </span>
        </label>
        <div className="bar start">
          {(phase === 'COMPLETED' || isActive(job)) && (
            <Link
              className="button small primary"
              href={address('/results', { job: id })}
              prefetch={false}
            >
              Open
            </Link>
          )}
          {isActive(job)
            ? button('Abort', abort.start)
            : button('Run again', () => again.start(job))}
          <Link className="button small" href={addressToEdit(id)} prefetch={false}>
            Edit
          </Link>
          <JobName job={job} />
          {button('Delete', onDelete)}
        </div>
      </div>
      <pre>
        {withShortSelectList(job.query)}
        {job.isCut && '…'}
      </pre>
      {job.error && <p className="notice bad">{job.error}</p>}
      {again.view}
      <Problem error={abort.error} />
    </li>
  );
}
