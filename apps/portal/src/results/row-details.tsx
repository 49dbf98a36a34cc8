import { useState, type ReactNode } from 'react';
import type { JobDetails } from '../../contract';
import type { Row } from '../service/tap';
import { TextField } from '../site/field';
import { findColumns } from '../site/find-columns';
import { cellText } from '../site/format';
import { fileReader, type FileInTable } from './frames/files';
import { Frame } from './frames/frame';
import { ViewerSheet } from './viewer/viewer-sheet';

export function RowDetails({
  job: { columns, files },
  row,
}: {
  job: JobDetails;
  row: Row;
}): ReactNode {
  const [typed, setTyped] = useState('');
  const [viewed, setViewed] = useState<FileInTable>();
  const file = files && fileReader(columns, files)(row);
  return (
    <>
      {files && file && <Frame table={files.table} file={file} onView={setViewed} />}
      {viewed && <ViewerSheet file={viewed} onClose={() => setViewed(undefined)} />}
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
