import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { JobDetails } from '../../../contract';
import { useSite } from '../../service/archive';
import type { Row } from '../../service/tap';
import { counted, formatBytes } from '../../site/format';
import { Loaded } from '../../site/states';
import { fileReader, filesPath, findFiles } from '../frames/files';
import { useDownload } from '../use-download';
import type { Scope } from './scopes';

const FORMS = [
  { format: 'zip', label: 'ZIP', what: 'the ZIP' },
  { format: 'curl', label: 'curl script', what: 'the script' },
  { format: 'urls', label: 'List of URLs', what: 'the list' },
] as const;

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
        <Selection table={table} list={names.join('\n')} />
      )}
    </>
  );
}

function Selection({ table, list }: { table: string; list: string }): ReactNode {
  const selection = useQuery({
    queryKey: ['selection', table, list],
    queryFn: ({ signal }) => findFiles(table, list, signal),
    gcTime: 0,
  });
  const [download, status] = useDownload();
  const start = ({ format, what }: (typeof FORMS)[number]): void =>
    download({
      what,
      async prepare(signal) {
        // Asked again, since the session may have ended, which would silently leave files out.
        const { files } = await findFiles(table, list, signal);
        if (files.length < (selection.data?.files.length ?? 0)) {
          void selection.refetch();
          throw new Error(`Only ${counted(files.length, 'file')} can be had now.`);
        }
        return { path: filesPath(table), fields: { file: list, format } };
      },
    });
  return (
    <Loaded query={selection} waiting="Adding up their sizes…">
      {({ files, missing }) => (
        <>
          <p>
            <strong>
              {counted(files.length, 'file')},{' '}
              {formatBytes(files.reduce((sum, { size }) => sum + size, 0))}
            </strong>
            {missing.length > 0 && (
              <span className="muted">
                {' '}
                · the archive lacks {counted(missing.length, 'file')} that they name
              </span>
            )}
          </p>
          <fieldset className="bar start" disabled={files.length === 0}>
            {FORMS.map((form) => (
              <button key={form.format} type="button" onClick={() => start(form)}>
                {form.label}
              </button>
            ))}
          </fieldset>
          {status}
        </>
      )}
    </Loaded>
  );
}
