'use client';

import Link from 'next/link';
import { useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { address } from '../service/http';
import { useJob } from '../service/jobs';
import { Code } from '../site/code';
import { Empty } from '../site/states';
import { JobView } from './job-view';

export function ResultsPage(): ReactNode {
  const id = useSearchParams().get('job');
  return (
    <div className="page wide">
      {id ? (
        <Result key={id} id={id} />
      ) : (
        <Empty title="No job is chosen">
          <Link href="/jobs">See your jobs</Link>
        </Empty>
      )}
    </div>
  );
}

function Result({ id }: { id: string }): ReactNode {
  const job = useJob(id).data;
  return (
    <>
      <div className="bar">
        <h1>{job?.runId ?? 'Result'}</h1>
        {job && (
          <Link className="button" href={address('/query', { edit: id })}>
            Edit the query
          </Link>
        )}
      </div>
      {job && <Code label="The query">{job.query}</Code>}
      <section className="outcome" aria-label="Result">
        <JobView id={id} />
      </section>
    </>
  );
}
