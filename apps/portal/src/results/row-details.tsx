import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { FileSelection, JobDetails } from '../../contract';
import { getJson, posting, request } from '../service/http';
import type { Row } from '../service/tap';
import { Code } from '../site/code';
import { TextField } from '../site/field';
import { findColumns } from '../site/find-columns';
import { cellText, formatBytes } from '../site/format';
import { Loaded } from '../site/states';

const FITS = /\.(fits?|fts|fz)(\.gz)?$/i;

export function RowDetails({
  job: { columns, files },
  row,
}: {
  job: JobDetails;
  row: Row;
}): ReactNode {
  const [typed, setTyped] = useState('');
  const path = files && cellText(row[columns.findIndex(({ name }) => name === files.column)]);
  return (
    <>
      {files && path && <Frame table={files.table} path={path} />}
      {columns.length > 20 && (
        <TextField
          label="Find a column"
          hideLabel
          type="search"
          placeholder="Find a column"
          value={typed}
          onChange={setTyped}
        />
      )}
      <dl className="values">
        {findColumns(columns, typed).map((column) => {
          const cell = row[columns.indexOf(column)] ?? null;
          return (
            <div key={column.name}>
              <dt>
                <code>{column.name}</code>
                <small>{column.description}</small>
              </dt>
              <dd>
                {cell === null ? (
                  <span className="muted">none</span>
                ) : (
                  <>
                    {cellText(cell)} <span className="muted">{column.unit}</span>
                  </>
                )}
              </dd>
            </div>
          );
        })}
      </dl>
    </>
  );
}

function Frame({ table, path }: { table: string; path: string }): ReactNode {
  const found = useQuery({
    queryKey: ['file', table, path],
    queryFn: () =>
      getJson<FileSelection>(
        `/files/${encodeURIComponent(table)}`,
        posting({ file: path, format: 'json' }),
      ),
  });
  return (
    <Loaded query={found} waiting="Looking for the file…">
      {({ files: [file] }) =>
        file ? (
          <>
            {FITS.test(path) && <Preview url={file.url} />}
            <a className="button" href={file.url}>
              Download the file ({formatBytes(file.size)})
            </a>
            {FITS.test(path) && (
              <details>
                <summary>FITS header</summary>
                <Header url={file.url} />
              </details>
            )}
          </>
        ) : (
          <p className="notice">This row’s file is not in the archive.</p>
        )
      }
    </Loaded>
  );
}

function Preview({ url }: { url: string }): ReactNode {
  const [failed, setFailed] = useState(false);
  if (failed) return <p className="notice">This file has no preview.</p>;
  return (
    <img
      className="preview"
      src={`${url}?view=preview`}
      alt="Preview of the frame"
      onError={() => setFailed(true)}
    />
  );
}

function Header({ url }: { url: string }): ReactNode {
  const header = useQuery({
    queryKey: ['header', url],
    queryFn: async () => (await request(`${url}?view=header`)).text(),
  });
  return (
    <Loaded query={header} waiting="Reading the header…">
      {(text) => <Code label="FITS header">{text}</Code>}
    </Loaded>
  );
}
