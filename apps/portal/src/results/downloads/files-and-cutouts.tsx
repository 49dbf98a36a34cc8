import type { ReactNode } from 'react';
import type { JobDetails } from '../../../contract';
import { useTableFiles } from '../../service/archive';
import { useUploadsOf } from '../../service/kept-files';
import type { Row } from '../../service/tap';
import { cellText } from '../../site/format';
import { readMatchQuery, tableMatchedWith } from '../../targets/crossmatch';
import { matchedFilesQuery } from '../../targets/match-files';
import { UPLOAD_NAME } from '../../targets/upload';
import { fileColumnsOf, fileReader } from '../frames/files';
import type { Chosen } from './choice';
import { FileDownloads } from './file-downloads';
import { SelectionDownloads } from './selection-downloads';
import { TargetCutouts, type ListMatches } from './target-cutouts';

interface Props {
  readonly job: JobDetails;
  readonly rows: readonly Row[];
  readonly chosen: Chosen;
}

/**
 * The files of the chosen rows, and for a target list the cutouts too. Where the page does not
 * hold the names of a list's files, the service matches the list again.
 */
export function FilesAndCutouts({ job, rows, chosen: { scope, columns } }: Props): ReactNode {
  const list = useListMatches(job);
  const isWhole = scope.held.length === scope.count && !(scope.kind === 'all' && job.overflowed);
  const named = isWhole ? job.files : undefined;
  const target = job.columns.findIndex(({ name }) => name === 'target');
  const fileOf = named && target >= 0 ? fileReader(job.columns, named) : undefined;
  const pairs =
    list &&
    fileOf &&
    scope.held.map((row) => [cellText(rows[row]?.[target]), fileOf(rows[row])] as const);
  return (
    <>
      {list && !named ? (
        <>
          <h3>The files of all matches</h3>
          <SelectionDownloads
            table={list.table}
            by={{ query: matchedFilesQuery(list) }}
            uploads={list.uploads}
          />
        </>
      ) : (
        fileColumnsOf(job, columns).map(([table, names]) => (
          <FileDownloads
            key={table}
            job={job}
            table={table}
            columns={names}
            rows={rows}
            scope={scope}
          />
        ))
      )}
      {list?.hasCutouts && <TargetCutouts list={list} pairs={pairs} />}
    </>
  );
}

/** Undefined unless the job matched the form's target list with a table of files, and this browser has the list. */
function useListMatches(job: JobDetails): (ListMatches & { hasCutouts: boolean }) | undefined {
  const kept = useUploadsOf(job).data;
  const query = job.uploads.includes(UPLOAD_NAME) ? readMatchQuery(job.query) : undefined;
  const table = query && tableMatchedWith(UPLOAD_NAME, query.clauses);
  const files = useTableFiles(table);
  if (!query || !table || !files || kept?.missing.length !== 0) return undefined;
  const { column, areLinks } = files;
  return {
    jobId: job.id,
    table,
    column,
    clauses: query.clauses,
    uploads: kept.uploads,
    hasCutouts: !areLinks,
  };
}
