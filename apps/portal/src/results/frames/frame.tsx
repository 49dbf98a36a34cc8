import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { address } from '../../service/http';
import { Code } from '../../site/code';
import { formatBytes } from '../../site/format';
import { Loaded } from '../../site/states';
import { useDownload, type Ready } from '../use-download';
import { fetchView, filesPath, findFiles } from './files';
import { Preview } from './preview';

const FITS = /\.(fits?|fts|fz)(\.gz)?$/i;
const MISSING = 'This row’s file is not in the archive.';

interface Props {
  readonly table: string;
  readonly file: string;
}

/** One row's file: its preview, its download and its header. */
export function Frame({ table, file }: Props): ReactNode {
  const found = useQuery({
    queryKey: ['file', table, file],
    queryFn: ({ signal }) => findFiles(table, file, signal),
    gcTime: 0,
  });
  const [download, status] = useDownload();
  const [showsHeader, setShowsHeader] = useState(false);
  const prepare = async (signal: AbortSignal): Promise<Ready> => {
    const { files } = await findFiles(table, file, signal);
    if (files.length === 0) throw new Error(MISSING);
    return { path: address(filesPath(table), { file }) };
  };
  return (
    <Loaded query={found} waiting="Looking for the file…">
      {({ files: [own] }) =>
        own ? (
          <>
            {FITS.test(own.path) && <Preview table={table} file={file} />}
            <button type="button" onClick={() => download({ what: 'the file', prepare })}>
              Download the file ({formatBytes(own.size)})
            </button>
            {status}
            {FITS.test(own.path) && (
              <details onToggle={({ currentTarget }) => setShowsHeader(currentTarget.open)}>
                <summary>FITS header</summary>
                {showsHeader && <Header table={table} file={file} />}
              </details>
            )}
          </>
        ) : (
          <p className="notice">{MISSING}</p>
        )
      }
    </Loaded>
  );
}

function Header({ table, file }: Props): ReactNode {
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
