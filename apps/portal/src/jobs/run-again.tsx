import { useState, type ReactNode } from 'react';
import type { JobInfo } from '../../contract';
import { getJob } from '../service/jobs';
import { copyOf, uploadsOf } from '../service/kept-files';
import { startJob, type NewJob } from '../service/tap';
import { Problem } from '../site/states';
import { useAction } from '../site/use-action';
import { UploadRequest } from '../targets/upload-request';

interface Attempt extends NewJob {
  /** The uploads that the user has yet to choose. */
  readonly missing: readonly string[];
}

export interface RunAgain {
  readonly start: (job: JobInfo) => void;
  /** Asks for a file that this browser does not have, and shows a failure. */
  readonly view: ReactNode;
}

async function attemptLike(job: JobInfo): Promise<Attempt> {
  const { query } = await getJob(job.id);
  return { query, name: job.runId, maxRows: job.maxRows, ...(await uploadsOf(job)) };
}

async function withFile(
  { missing: [name = '', ...missing], ...job }: Attempt,
  file: File,
): Promise<Attempt> {
  return { ...job, missing, uploads: [...job.uploads, { name, file: await copyOf(file) }] };
}

/** Starts a job with the query, name, MAXREC and uploads of another. */
export function useRunAgain(onStarted: (id: string) => unknown): RunAgain {
  const [waiting, setWaiting] = useState<Attempt>();
  const action = useAction(async (prepare: () => Promise<Attempt>) => {
    const attempt = await prepare();
    if (attempt.missing.length > 0) {
      setWaiting(attempt);
      return;
    }
    const id = await startJob(attempt);
    setWaiting(undefined);
    await onStarted(id);
  });
  return {
    start: (job) => action.start(() => attemptLike(job)),
    view: (
      <>
        {waiting && (
          <div className="notice" role="status">
            <p>
              The query reads <code>TAP_UPLOAD.{waiting.missing[0]}</code>, which this browser does
              not have.
            </p>
            <UploadRequest
              name={waiting.missing[0] ?? ''}
              query={waiting.query}
              label="Choose its file…"
              onFile={(file) => action.start(() => withFile(waiting, file))}
            />
          </div>
        )}
        <Problem error={action.error} />
      </>
    ),
  };
}
