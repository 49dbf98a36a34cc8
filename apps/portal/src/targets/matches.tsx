import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { JobDetails } from '../../contract';
import { useRows } from '../service/jobs';
import { useUploadsOf, type Upload } from '../service/kept-files';
import { querySync, type Row } from '../service/tap';
import { Code } from '../site/code';
import { counted } from '../site/format';
import { Problem } from '../site/states';
import { readMatchQuery, type MatchQuery } from './crossmatch';
import { fromUpload, UPLOAD_NAME, type SentList, type SentTarget } from './upload';

/** More lines than this would push the rows out of view, and are shown on a click. */
const MOST_SHOWN_AT_ONCE = 4;

/** For the result of a target list: how many targets matched, and which did not. */
export function Matches({ job }: { job: JobDetails }): ReactNode {
  const kept = useUploadsOf(job).data;
  const query = job.uploads.includes(UPLOAD_NAME) ? readMatchQuery(job.query) : undefined;
  const upload = kept?.uploads.find(({ name }) => name === UPLOAD_NAME);
  if (!query || !kept) return null;
  if (!upload || kept.missing.length > 0)
    return (
      <p className="muted">
        This browser does not have the job’s target list, so it cannot tell which targets matched.
      </p>
    );
  return <Tally job={job} query={query} upload={upload} uploads={kept.uploads} />;
}

interface TallyProps {
  readonly job: JobDetails;
  readonly query: MatchQuery;
  readonly upload: Upload;
  readonly uploads: readonly Upload[];
}

interface Outcome extends SentList {
  readonly unmatched: readonly SentTarget[];
  /** Some matches are not among the rows of the result. */
  readonly isBeyondRows: boolean;
}

function Tally({ job, query, upload, uploads }: TallyProps): ReactNode {
  const loading = useRows(job.id);
  const rows = loading.data;
  const outcome = useQuery({
    queryKey: ['matches', job.id],
    enabled: !loading.isPending,
    structuralSharing: false,
    async queryFn({ signal }): Promise<Outcome | null> {
      const list = await fromUpload(upload);
      if (!list) return null;
      const isWhole = query.listsAllMatches && !job.overflowed && rows?.length === job.rowCount;
      const matched =
        (isWhole ? linesByLabel(list, rows) : undefined) ??
        new Set(
          (await querySync(query.matchedLines, uploads, signal)).data.map(([n]) => Number(n)),
        );
      return {
        ...list,
        unmatched: list.targets.filter(({ line }) => !matched.has(line)),
        isBeyondRows: job.overflowed || /^SELECT TOP /.test(job.query),
      };
    },
  });
  if (outcome.error)
    return (
      <Problem error={`It is not known which targets matched. ${outcome.error.message}`}>
        <button type="button" onClick={() => void outcome.refetch()}>
          Try again
        </button>
      </Problem>
    );
  if (outcome.data === undefined)
    return <p className="muted">Counting the targets that matched…</p>;
  return outcome.data && <Summary {...outcome.data} />;
}

/** Undefined if two targets share a label, since the rows then do not tell which of them matched. */
function linesByLabel({ targets }: SentList, rows: readonly Row[]): Set<number> | undefined {
  const lines = new Map(targets.map(({ label, line }) => [label, line]));
  const matched = new Set(rows.map(([label]) => lines.get(String(label)) ?? NaN));
  return lines.size === targets.length && !matched.has(NaN) ? matched : undefined;
}

function Summary({ targets, unmatched, leftOut, isBeyondRows }: Outcome): ReactNode {
  const [matched, all] = [targets.length - unmatched.length, targets.length];
  return (
    <section className="matches" aria-label="Matches">
      <p role="status">
        <strong>
          {matched.toLocaleString('en')} of {all.toLocaleString('en')} matched
        </strong>
        {isBeyondRows && <span className="muted">, also counting rows beyond the limit</span>}
      </p>
      <Listed
        title={`${counted(unmatched.length, 'target')} without a match`}
        label="Targets without a match"
        remark="A nearby star, or a telescope’s pointing, can lie arcminutes from these positions."
        lines={unmatched.map(({ label, ra, dec }) =>
          [label, ...[ra, dec].map((degrees) => Number(Number(degrees).toFixed(7)))].join('\t'),
        )}
      />
      <Listed
        title={`${counted(leftOut.length, 'line')} left out, and not searched`}
        label="Lines left out"
        lines={leftOut}
      />
    </section>
  );
}

interface ListedProps {
  readonly title: string;
  readonly label: string;
  readonly lines: readonly string[];
  readonly remark?: string;
}

function Listed({ title, label, lines, remark }: ListedProps): ReactNode {
  const [isOpen, setOpen] = useState(lines.length <= MOST_SHOWN_AT_ONCE);
  return (
    lines.length > 0 && (
      <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>{title}</summary>
        {isOpen && <Code label={label}>{lines.join('\n')}</Code>}
        {remark && <small>{remark}</small>}
      </details>
    )
  );
}
