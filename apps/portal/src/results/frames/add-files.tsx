import { useQuery } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import type { JobDetails } from '../../../contract';
import { useTables } from '../../service/archive';
import { address } from '../../service/http';
import { uploadsOf } from '../../service/kept-files';
import { startJob } from '../../service/tap';
import { Problem } from '../../site/states';
import { useAction } from '../../site/use-action';
import { noteSuccession } from '../succession';

/** For a result whose rows have files that it does not name: runs the query again with the file column. */
export function AddFiles({ job, explained }: { job: JobDetails; explained?: boolean }): ReactNode {
  const [router, catalog] = [useRouter(), useTables().data];
  const { data: changed } = useQuery({
    queryKey: ['with files', job.id],
    enabled: catalog?.tables.some(({ fileColumn }) => fileColumn) ?? false,
    // The parser is large, and an archive without files never needs it here.
    queryFn: async () =>
      (catalog && (await import('./file-column')).withFileColumn(job.query, catalog)) ?? null,
  });
  const add = useAction(async (query: string) => {
    const { uploads, missing } = await uploadsOf(job);
    if (missing.length > 0)
      throw new Error(
        `This browser does not have the upload ${missing.join(', ')}. Edit the query, upload it again, and add the column ${changed?.column ?? ''}.`,
      );
    const id = await startJob({ query, uploads, name: job.runId, maxRows: job.maxRows });
    noteSuccession(job.id, id);
    router.push(address('/results', { job: id }));
    return id;
  });
  if (!changed) return null;
  const explanation = `These rows have files, but the result lacks the column ${changed.column}. This runs the query again with it.`;
  return (
    <>
      {explained && (
        <>
          <h3>The files</h3>
          <p className="muted">{explanation}</p>
        </>
      )}
      <div>
        <button
          type="button"
          className={explained ? undefined : 'small'}
          title={explanation}
          disabled={add.isPending || add.outcome !== undefined}
          onClick={() => add.start(changed.query)}
        >
          Add previews and files
        </button>
      </div>
      <Problem error={add.error} />
    </>
  );
}
