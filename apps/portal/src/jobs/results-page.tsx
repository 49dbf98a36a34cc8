'use client';

import dynamic from 'next/dynamic';
import Link from 'next/link';
import { useRouter, useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { JobView } from '../results/job-view';
import { useTables } from '../service/archive';
import { address } from '../service/http';
import { useJob } from '../service/jobs';
import { Code } from '../site/code';
import { Empty } from '../site/states';
import { JobName } from './job-name';
import { useRunAgain } from './run-again';

const Warnings = dynamic(() => import('../editor/warnings'), { ssr: false });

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
  const router = useRouter();
  const job = useJob(id).data;
  const known = useTables().data;
  const again = useRunAgain((started) => router.push(address('/results', { job: started })));
  return (
    <>
      <div className="bar">
        <h1>{job?.runId ?? 'Result'}</h1>
        {job && (
          <div className="bar">
            <JobName job={job} />
            <Link className="button small" href={address('/query', { edit: id })}>
              Edit the query
            </Link>
          </div>
        )}
      </div>
      {job && (
        <details className="query">
          <summary>{job.query}</summary>
          <Code label="The query">{job.query}</Code>
        </details>
      )}
      {again.view}
      <section className="outcome" aria-label="Result">
        {job && known && <Warnings query={job.query} known={known} />}
        <JobView id={id} onRunAgain={job && (() => again.start(job))} />
      </section>
    </>
  );
}
