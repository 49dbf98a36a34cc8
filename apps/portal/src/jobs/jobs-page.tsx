'use client';

import Link from 'next/link';
import { useState, type ReactNode } from 'react';
import { PAGE_SIZE, useJobs, type JobPage, type JobSearch } from '../service/jobs';
import { useKept } from '../service/kept';
import { useSession } from '../service/session';
import { Choice, TextField, Tick } from '../site/field';
import { counted } from '../site/format';
import { Empty, Loaded, Problem } from '../site/states';
import { onSingleClick } from '../site/use-action';
import { Deletion, type Doomed } from './deletion';
import { JobEntry } from './job-entry';

const STATES = [
  ['', 'Any state'],
  ['PENDING QUEUED EXECUTING', 'Waiting or running'],
  ['COMPLETED', 'Completed'],
  ['ERROR', 'Failed'],
  ['ABORTED', 'Aborted'],
] as const;

export function JobsPage(): ReactNode {
  const isSignedIn = Boolean(useSession()?.user);
  const [search, setSearch] = useKept<JobSearch>('jobs search', { text: '', phases: '' });
  const [page, setPage] = useKept('jobs page', 0);
  const query = useJobs(search, page);
  const change = (changes: Partial<JobSearch>): void => {
    setSearch({ ...search, ...changes });
    setPage(0);
  };
  return (
    <div className="page">
      <h1>Jobs</h1>
      <p className="muted">
        {isSignedIn
          ? 'All your jobs, from here and from your scripts.'
          : 'The jobs from this browser. Sign in to see those from your scripts too.'}
      </p>
      <div className="row finder">
        <TextField
          label="Find jobs"
          hideLabel
          type="search"
          placeholder="Find by name or query"
          maxLength={500}
          value={search.text}
          onChange={(text) => change({ text })}
        />
        <Choice
          label="State"
          hideLabel
          value={search.phases}
          options={STATES}
          onChange={(phases) => change({ phases })}
        />
      </div>
      {query.isRefetchError && <Problem error={query.error} />}
      <Loaded query={query} waiting="Loading your jobs…">
        {(found) => (
          <JobList
            // A choice does not outlive its search, so no job is deleted that the search hides.
            key={JSON.stringify(found.search)}
            found={found}
            isStale={query.isRefetchError}
            isSignedIn={isSignedIn}
            onPage={setPage}
          />
        )}
      </Loaded>
    </div>
  );
}

interface ListProps {
  readonly found: JobPage;
  readonly isStale: boolean;
  readonly isSignedIn: boolean;
  readonly onPage: (page: number) => void;
}

function JobList({ found, onPage, ...shared }: ListProps): ReactNode {
  const { jobs, count, search, page, newest } = found;
  const [chosen, setChosen] = useState<readonly string[]>([]);
  const [doomed, setDoomed] = useState<Doomed>();
  const choose = (ids: readonly string[], on: boolean): void =>
    setChosen((old) =>
      on ? [...new Set([...old, ...ids])] : old.filter((id) => !ids.includes(id)),
    );
  if (count === 0 && !doomed) return <NoJobs isSearched={Boolean(search.text || search.phases)} />;
  const ids = jobs.map(({ id }) => id);
  return (
    <>
      <div className="bar">
        <Tick
          value={ids.length > 0 && ids.every((id) => chosen.includes(id))}
          onChange={(on) => choose(ids, on)}
        >
          {count > PAGE_SIZE
            ? `${page * PAGE_SIZE + 1} to ${page * PAGE_SIZE + jobs.length} of ${counted(count, 'job')}`
            : counted(count, 'job')}
        </Tick>
        <div className="bar">
          {chosen.length > 0 && (
            <button
              type="button"
              className="small"
              onClick={onSingleClick(() => setDoomed({ ids: chosen }))}
            >
              Delete the {chosen.length} chosen…
            </button>
          )}
          <button
            type="button"
            className="small"
            onClick={onSingleClick(() => setDoomed({ search: { ...search, upTo: newest }, count }))}
          >
            {count > 1 ? `Delete all ${count.toLocaleString('en')}…` : 'Delete it…'}
          </button>
        </div>
      </div>
      <ul className="stack">
        {jobs.map((job) => (
          <JobEntry
            key={job.id}
            {...shared}
            job={job}
            isChosen={chosen.includes(job.id)}
            onChoose={(on) => choose([job.id], on)}
            onDelete={() => setDoomed({ ids: [job.id], title: job.runId ?? job.query })}
          />
        ))}
      </ul>
      {count > PAGE_SIZE && (
        <Pager page={page} isLast={(page + 1) * PAGE_SIZE >= count} onPage={onPage} />
      )}
      {doomed && (
        <Deletion
          doomed={doomed}
          onClose={() => setDoomed(undefined)}
          onDeleted={(gone) => choose(gone, false)}
        />
      )}
    </>
  );
}

function Pager({
  page,
  isLast,
  onPage,
}: Pick<ListProps, 'onPage'> & { page: number; isLast: boolean }): ReactNode {
  const turnTo = (other: number): void => {
    onPage(other);
    scrollTo(0, 0);
  };
  return (
    <div className="bar">
      <button type="button" disabled={page === 0} onClick={() => turnTo(page - 1)}>
        Newer
      </button>
      <button type="button" disabled={isLast} onClick={() => turnTo(page + 1)}>
        Older
      </button>
    </div>
  );
}

function NoJobs({ isSearched }: { isSearched: boolean }): ReactNode {
  if (isSearched) return <Empty title="No job matches" />;
  return (
    <Empty title="No jobs yet">
      <p>Each search runs as a job, and waits here with its result.</p>
      <Link className="button primary" href="/search">
        Start a search
      </Link>
    </Empty>
  );
}
