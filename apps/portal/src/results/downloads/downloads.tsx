import type { ReactNode } from 'react';
import type { PreparedFile } from '../../../contract/results';
import { useSite } from '../../service/archive';
import { getJson, posting } from '../../service/http';
import type { Row } from '../../service/tap';
import { Problem } from '../../site/states';
import { Terms } from '../../site/terms';
import { AddFiles } from '../frames/add-files';
import { useDownload } from '../use-download';
import { useChoice, type Chosen, type TakingProps } from './choice';
import { FilesAndCutouts } from './files-and-cutouts';
import { QueryCode } from './query-code';
import { useCopy } from './use-copy';

const SAMPLE_ROWS = 100;

const LABELS: Readonly<Record<string, string>> = {
  votable: 'VOTable',
  'votable/b2': 'VOTable, binary',
  parquet: 'Parquet',
  spreadsheet: 'CSV for spreadsheets',
};

export function Downloads(props: TakingProps): ReactNode {
  const { job, rows } = props;
  const [chosen, choice] = useChoice(props);
  return (
    <>
      {choice}
      {chosen && <TableDownloads {...props} chosen={chosen} />}
      {chosen && <FilesAndCutouts job={job} rows={rows} chosen={chosen} />}
      {!job.files && <AddFiles job={job} explained />}
      <Terms heading="h3" terms={job.terms} />
      <QueryCode job={job} />
    </>
  );
}

function TableDownloads({ job, rows, chosen }: TakingProps & { chosen: Chosen }): ReactNode {
  const formats = useSite().data?.formats.map(({ name }) => name) ?? [];
  const [download, status] = useDownload();
  const copy = useCopy({ columns: job.columns, rows });
  const { scope, columns, fields } = chosen;
  const isHeld = scope.held.length === scope.count;
  const long = job.columns
    .filter((_, place) => columns.includes(place) && hasLongNumbers(rows, place))
    .map(({ name }) => name);
  const start = (format: string, label: string): void =>
    download({
      what: `the table as ${label}`,
      prepare: (signal) =>
        getJson<PreparedFile>(`/api/jobs/${job.id}/extract`, {
          ...posting({ ...fields(), format }),
          signal,
        }),
    });
  return (
    <>
      <h3>The table</h3>
      <div className="bar start">
        {[...formats, 'spreadsheet'].map((format) => {
          const label = LABELS[format] ?? format.toUpperCase();
          return (
            <button key={format} type="button" onClick={() => start(format, label)}>
              {label}
            </button>
          );
        })}
        <button
          type="button"
          disabled={!isHeld}
          onClick={() => copy.mutate({ rows: scope.held, columns })}
        >
          Copy to the clipboard
        </button>
        <span role="status">{copy.variables?.rows === scope.held && copy.data}</span>
      </div>
      <small>
        For spreadsheets and the clipboard, text that could be taken for a formula gets an
        apostrophe in front.{!isHeld && ' Only rows that this page holds can be copied.'}
      </small>
      {long.length > 0 && (
        <small className="warning">
          A spreadsheet rounds numbers to 15 digits. Import {long.join(' and ')} as text.
        </small>
      )}
      <Problem error={copy.error} />
      {status}
    </>
  );
}

/** Such as the ids of Gaia and SDSS. */
function hasLongNumbers(rows: readonly Row[], place: number): boolean {
  return rows.slice(0, SAMPLE_ROWS).some((row) => /^-?\d{16,}$/.test(String(row[place])));
}
