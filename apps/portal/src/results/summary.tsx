import type { ReactNode } from 'react';
import type { JobDetails } from '../../contract';
import { counted, formatSeconds } from '../site/format';
import type { Screen } from './downloads/scopes';

interface CountsProps {
  readonly job: JobDetails;
  readonly screen: Screen;
  readonly remark: string | undefined;
}

export function Counts({
  job,
  screen: { ordered, listed, selected },
  remark,
}: CountsProps): ReactNode {
  const hidden = selected.size - listed.filter((row) => selected.has(row)).length;
  const [, top] = /^\s*SELECT\s+(?:DISTINCT\s+)?TOP\s+(\d+)/i.exec(job.query) ?? [];
  const facts = [
    Number(top) === job.rowCount && 'more may match',
    counted(job.columns.length, 'column'),
    formatSeconds(job.seconds ?? 0),
    listed.length < ordered.length && `${listed.length.toLocaleString('en')} pass the filters`,
    selected.size > 0 &&
      `${selected.size.toLocaleString('en')} selected${hidden > 0 ? `, ${hidden.toLocaleString('en')} of them hidden by filters` : ''}`,
    remark,
  ];
  return (
    <p role="status">
      <strong>{counted(job.rowCount, 'row')}</strong>
      <span className="muted"> · {facts.filter(Boolean).join(' · ')}</span>
    </p>
  );
}

/** Says so where the result, or the page, lacks rows that match. */
export function Shortfalls({ job, heldRows }: { job: JobDetails; heldRows: number }): ReactNode {
  return (
    <>
      {job.overflowed && (
        <p className="notice">
          More rows match: the result was cut at the limit of {counted(job.rowCount, 'row')}.{' '}
          {Number(job.maxRows) === job.rowCount ? 'Raise or clear Most rows' : 'Narrow the search'}{' '}
          to get them all.
        </p>
      )}
      {heldRows < job.rowCount && (
        <p className="notice">
          This page holds the first {counted(heldRows, 'row')}. Sorting, filters and plots use only
          those; a download can have all {job.rowCount.toLocaleString('en')}.
        </p>
      )}
    </>
  );
}
