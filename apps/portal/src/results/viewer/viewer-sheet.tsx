import dynamic from 'next/dynamic';
import type { ReactNode } from 'react';
import { useTables } from '../../service/archive';
import { Sheet } from '../../site/sheet';
import { Loaded, Waiting } from '../../site/states';
import { nameIn, type FileInTable } from '../frames/files';

const WAITING = 'Opening the file…';
const Viewer = dynamic(() => import('./viewer'), { loading: () => <Waiting>{WAITING}</Waiting> });

interface Props {
  readonly file: FileInTable;
  readonly onClose: () => void;
}

export function ViewerSheet({ file: { table, path }, onClose }: Props): ReactNode {
  return (
    <Sheet title={nameIn(path)} isWide onClose={onClose}>
      <Loaded query={useTables()} waiting={WAITING}>
        {({ tables }) => {
          // A path alone is an ID too, but another table may have the same one.
          const prefix = tables.find(({ listedAs }) => listedAs === table)?.files?.idPrefix;
          return <Viewer id={prefix ? prefix + encodeURIComponent(path) : path} />;
        }}
      </Loaded>
    </Sheet>
  );
}
