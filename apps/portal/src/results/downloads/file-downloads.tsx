import type { ReactNode } from 'react';
import type { JobDetails } from '../../../contract';
import { useSite } from '../../service/archive';
import type { Row } from '../../service/tap';
import { counted } from '../../site/format';
import { fileReader } from '../frames/files';
import type { Scope } from './scopes';
import { SelectionDownloads } from './selection-downloads';

interface Props {
  readonly job: JobDetails;
  readonly table: string;
  /** The result's columns that name files of that table. */
  readonly columns: readonly string[];
  readonly rows: readonly Row[];
  readonly scope: Scope;
}

/** The files that the chosen rows name. */
export function FileDownloads({
  job,
  table,
  columns,
  rows,
  scope: { held, count },
}: Props): ReactNode {
  const maxFiles = useSite().data?.maxFiles ?? Infinity;
  const readers = columns.map((column) => fileReader(job.columns, { column, table }));
  const names = [
    ...new Set(held.flatMap((row) => readers.map((fileOf) => fileOf(rows[row])))),
  ].filter(Boolean);
  return (
    <>
      <h3>
        The files of {held.length < count ? 'the first ' : ''}
        {counted(held.length, 'row')}
        {job.moreFiles && `, in ${columns.join(' and ')}`}
      </h3>
      {names.length === 0 && <p className="notice">These rows name no files.</p>}
      {names.length > maxFiles && (
        <p className="notice">
          They name {counted(names.length, 'file')}, and one download can have{' '}
          {maxFiles.toLocaleString('en')}. Filter or select fewer rows.
        </p>
      )}
      {names.length > 0 && names.length <= maxFiles && (
        <SelectionDownloads table={table} by={{ file: names.join('\n') }} />
      )}
    </>
  );
}
