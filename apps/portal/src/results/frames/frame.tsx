import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { SelectedFile } from '../../../contract';
import { address } from '../../service/http';
import { Code } from '../../site/code';
import { formatBytes } from '../../site/format';
import { Loaded } from '../../site/states';
import { useDownload, type Ready } from '../use-download';
import { Companions } from './companions';
import { fetchView, filesPath, findFiles, isStoredFits, placeOf, type FileInTable } from './files';
import { Preview } from './preview';

const MISSING = 'This row’s file is not in the archive.';

interface Named {
  readonly table: string;
  readonly file: string;
}

interface Props extends Named {
  readonly onView: (file: FileInTable) => void;
}

/** One row's file: its preview, its download, its header, and what belongs to it. */
export function Frame(props: Props): ReactNode {
  const { table, file, onView } = props;
  const found = useQuery({
    queryKey: ['file', table, file],
    queryFn: ({ signal }) => findFiles({ table, by: { file } }, signal),
    gcTime: 0,
  });
  return (
    <Loaded query={found} waiting="Looking for the file…">
      {({ files: [own] }) =>
        own ? (
          <>
            {own.link ? <LinkedFile link={own.link} /> : <StoredFile {...props} own={own} />}
            <Companions frame={placeOf(own)} onView={onView} />
          </>
        ) : (
          <p className="notice">{MISSING}</p>
        )
      }
    </Loaded>
  );
}

function LinkedFile({ link }: { link: string }): ReactNode {
  return (
    <>
      <a className="button" href={link} target="_blank" rel="noreferrer">
        Get the file from {new URL(link).host}
      </a>
      <small>It is in another archive, so it has no preview, header or cutout here.</small>
    </>
  );
}

function StoredFile({ table, file, own, onView }: Props & { own: SelectedFile }): ReactNode {
  const [download, status] = useDownload();
  const [showsHeader, setShowsHeader] = useState(false);
  const prepare = async (signal: AbortSignal): Promise<Ready> => {
    const { files } = await findFiles({ table, by: { file } }, signal);
    if (files.length === 0) throw new Error(MISSING);
    return { path: address(filesPath(table), { file }) };
  };
  const isFits = isStoredFits(own);
  return (
    <>
      {isFits && <Preview table={table} file={file} />}
      <div className="bar filled">
        {isFits && (
          <button type="button" onClick={() => onView(placeOf(own))}>
            Open in the viewer
          </button>
        )}
        <button type="button" onClick={() => download({ what: 'the file', prepare })}>
          Download the file ({formatBytes(own.size)})
        </button>
      </div>
      {status}
      {isFits && (
        <details onToggle={({ currentTarget }) => setShowsHeader(currentTarget.open)}>
          <summary>FITS header</summary>
          {showsHeader && <Header table={table} file={file} />}
        </details>
      )}
    </>
  );
}

function Header({ table, file }: Named): ReactNode {
  const header = useQuery({
    queryKey: ['header', table, file],
    queryFn: async ({ signal }) => (await fetchView(table, file, 'header', signal)).text(),
  });
  return (
    <Loaded query={header} waiting="Reading the header…">
      {(text) => <Code label="FITS header">{text}</Code>}
    </Loaded>
  );
}
