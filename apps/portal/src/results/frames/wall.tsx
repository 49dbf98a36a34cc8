import { useVirtualizer } from '@tanstack/react-virtual';
import { useLayoutEffect, useRef, type ReactNode } from 'react';
import type { ColumnInfo } from '../../../contract';
import { cellText } from '../../site/format';
import { useSize } from '../../site/use-size';
import { toggled, type Linked } from '../linked';
import { fileReader, type FileColumn } from './files';
import { Preview } from './preview';

/** In pixels. frames.css has the same height for a caption, and the same gap. */
const [LEAST_TILE_WIDTH, CAPTION_HEIGHT, GAP] = [160, 48, 8];

/** What a frame is of, through which filter, and of which kind. */
const CAPTION_COLUMNS = [
  /^(target_?name|targname|object) |meta\.id;src/i,
  /^filter |instr\.filter/i,
  /^(imagetyp|koaimtyp|obstype) /i,
];

function captionColumns(columns: readonly ColumnInfo[]): number[] {
  return CAPTION_COLUMNS.map((pattern) =>
    columns.findIndex(({ name, ucd = '' }) => pattern.test(`${name} ${ucd}`)),
  );
}

/** The end of a path or of an ObsCore ID, in which it is escaped. */
function shortNameOf(file: string): string {
  const end = file.split(/[/?]/).at(-1) ?? '';
  // As a form's value, since that never throws for a stray percent sign.
  const name = file.startsWith('ivo://') ? new URLSearchParams(`name=${end}`).get('name') : end;
  return (name ?? end).replace(/\.fits$/i, '');
}

interface Props extends Linked {
  readonly files: FileColumn;
  readonly onOpen: (row: number) => void;
}

/** The rows' previews, in the grid's order. Only those in view are fetched. */
export function Wall({ columns, rows, shown, selected, select, files, onOpen }: Props): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const [watch, { width }] = useSize();
  const perLine = Math.max(2, Math.floor((width + GAP) / (LEAST_TILE_WIDTH + GAP)));
  const lineHeight = Math.round((width + GAP) / perLine) + CAPTION_HEIGHT;
  const lines = useVirtualizer({
    getScrollElement: () => scroller.current,
    useFlushSync: false,
    count: width > 0 ? Math.ceil(shown.length / perLine) : 0,
    estimateSize: () => lineHeight,
    overscan: 1,
  });
  useLayoutEffect(() => lines.measure(), [lines, lineHeight]);

  const lastTicked = useRef<number>(undefined);
  const tick = (row: number, withShift: boolean): void => {
    const ends = [shown.indexOf(lastTicked.current ?? row), shown.indexOf(row)];
    if (withShift && !ends.includes(-1))
      select([...selected, ...shown.slice(Math.min(...ends), Math.max(...ends) + 1)]);
    else select(toggled(selected, row));
    lastTicked.current = row;
  };
  const [fileOf, captions] = [fileReader(columns, files), captionColumns(columns)];
  const tile = (row: number): ReactNode => {
    const file = fileOf(rows[row]);
    const name = shortNameOf(file) || `Row ${row + 1}`;
    const caption = captions.map((index) => cellText(rows[row]?.[index])).filter(Boolean);
    return (
      <div key={row} className="tile">
        <label>
          <Preview table={files.table} file={file} />
          <input
            type="checkbox"
            aria-label={`Select row ${row + 1}`}
            checked={selected.has(row)}
            readOnly
            onClick={({ shiftKey }) => tick(row, shiftKey)}
          />
        </label>
        <button type="button" title={`Open row ${row + 1}: ${name}`} onClick={() => onOpen(row)}>
          <code>{name}</code>
          <small>{caption.join(' · ')}</small>
        </button>
      </div>
    );
  };
  return (
    <div ref={scroller} className="wall" role="group" aria-label="Previews">
      <div ref={watch} style={{ height: lines.getTotalSize() }}>
        {lines.getVirtualItems().map(({ index, start: top }) => (
          <div
            key={index}
            style={{ top, gridTemplateColumns: `repeat(${perLine}, minmax(0, 1fr))` }}
          >
            {shown.slice(index * perLine, (index + 1) * perLine).map(tile)}
          </div>
        ))}
      </div>
    </div>
  );
}
