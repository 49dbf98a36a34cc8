import type { ReactNode } from 'react';
import { FileButton } from '../site/field';
import { tableMatchedWith } from './crossmatch';
import { ListRequest } from './list-request';

interface Props {
  readonly name: string;
  readonly query: string;
  /** Of the button that asks for a file. */
  readonly label: string;
  readonly onFile: (file: File) => void;
}

/** Asks for an upload that a query reads, and that this browser does not have. */
export function UploadRequest({ name, query, label, onFile }: Props): ReactNode {
  const table = tableMatchedWith(name, query);
  return table === undefined ? (
    <FileButton label={label} onFile={onFile} />
  ) : (
    <ListRequest table={table} onUpload={({ file }) => onFile(file)} />
  );
}
