import { useVirtualizer } from '@tanstack/react-virtual';
import {
  useEffect,
  useEffectEvent,
  useId,
  useLayoutEffect,
  useRef,
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import { cellText, isNumeric } from '../../site/format';
import { useCopyKey } from './copy-key';
import { GridHeader, type HeaderProps } from './grid-header';
import type { ColumnLayout } from './layout';
import { toggled, withRows, type Linked } from '../linked';

/** In pixels, as grid.css has them. */
const [ROW_HEIGHT, HEADER_HEIGHT, GUTTER_WIDTH] = [28, 72, 92];
const PAGE_ROWS = 12;
/** Room for the borders and a scroll bar. */
const SPARE_HEIGHT = 18;

const MOVES: Readonly<Record<string, readonly [rows: number, columns: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE_ROWS, 0],
  PageDown: [PAGE_ROWS, 0],
  Home: [-Infinity, 0],
  End: [Infinity, 0],
};

interface Props
  extends Linked, Pick<HeaderProps, 'sort' | 'onSort' | 'filters' | 'readings' | 'onFilters'> {
  readonly layout: ColumnLayout;
  /** A column to scroll to. Each request is a new object. */
  readonly sought: { readonly column: number } | undefined;
  readonly onCopy: (rows: readonly number[]) => void;
  readonly onOpen: (row: number) => void;
}

/** Only the cells in view exist, in both directions. */
export function Grid({
  columns,
  rows,
  shown,
  selected,
  select,
  layout,
  sought,
  onCopy,
  onOpen,
  ...header
}: Props): ReactNode {
  const [id, scroller] = [useId(), useRef<HTMLDivElement>(null)];
  const [cursor, setCursor] = useState({ line: 0, column: 0 });
  const { visible, widths } = layout;
  const common = { getScrollElement: () => scroller.current, useFlushSync: false };
  const down = useVirtualizer({
    ...common,
    count: shown.length,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
    paddingStart: HEADER_HEIGHT,
    scrollPaddingStart: HEADER_HEIGHT,
  });
  const across = useVirtualizer({
    ...common,
    horizontal: true,
    count: visible.length,
    estimateSize: (place) => widths[visible[place] ?? 0] ?? 0,
    overscan: 3,
    paddingStart: GUTTER_WIDTH,
    scrollPaddingStart: GUTTER_WIDTH,
  });
  const [lines, cells] = [down.getVirtualItems(), across.getVirtualItems()];

  useLayoutEffect(() => across.measure(), [across, visible, widths]);

  const seek = useEffectEvent((column: number) => {
    const place = visible.indexOf(column);
    if (place >= 0) across.scrollToIndex(place, { align: 'center' });
  });
  useEffect(() => sought && seek(sought.column), [sought]);

  // A selection that was made elsewhere is brought into view.
  const reveal = useEffectEvent(() => {
    if (selected.size === 0 || scroller.current?.contains(document.activeElement)) return;
    down.scrollToIndex(
      Math.max(
        0,
        shown.findIndex((row) => selected.has(row)),
      ),
      { align: 'center' },
    );
  });
  // An inherited filter may take effect after the selection.
  useEffect(() => reveal(), [selected, shown.length]);

  const toggle = (row: number): void => select(toggled(selected, row));
  const extendTo = (line: number): void =>
    select([
      ...selected,
      ...shown.slice(Math.min(line, cursor.line), Math.max(line, cursor.line) + 1),
    ]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const [row, move] = [shown[cursor.line], MOVES[event.key]];
    if (event.target !== event.currentTarget) return;
    if (!(move ?? [' ', 'Enter'].includes(event.key))) return;
    event.preventDefault();
    if (!move) {
      if (row !== undefined) (event.key === ' ' ? toggle : onOpen)(row);
      return;
    }
    const line = Math.max(0, Math.min(shown.length - 1, cursor.line + move[0]));
    const column = Math.max(0, Math.min(visible.length - 1, cursor.column + move[1]));
    if (event.shiftKey) extendTo(line);
    setCursor({ line, column });
    down.scrollToIndex(line);
    across.scrollToIndex(column);
  };
  useCopyKey(() => {
    const chosen = shown.filter((row) => selected.has(row));
    const hasFocus = scroller.current?.contains(document.activeElement);
    const copied =
      chosen.length > 0 || !hasFocus ? chosen : shown.slice(cursor.line, cursor.line + 1);
    if (copied.length > 0) onCopy(copied);
    return copied.length > 0;
  });
  const isCursorInView =
    lines.some(({ index }) => index === cursor.line) &&
    cells.some(({ index }) => index === cursor.column);
  const allSelected =
    shown.length > 0 && shown.length <= selected.size && shown.every((row) => selected.has(row));

  return (
    <>
      <div
        ref={scroller}
        className="grid"
        role="grid"
        tabIndex={0}
        aria-label="Rows"
        aria-describedby={`${id}-keys`}
        aria-multiselectable
        aria-rowcount={shown.length + 1}
        aria-colcount={visible.length + 1}
        aria-activedescendant={isCursorInView ? id : undefined}
        // Filters do not change it, so that what lies below stays in place.
        style={{ height: HEADER_HEIGHT + rows.length * ROW_HEIGHT + SPARE_HEIGHT }}
        onKeyDown={onKeyDown}
      >
        <div role="rowgroup" style={{ width: across.getTotalSize(), height: down.getTotalSize() }}>
          <GridHeader
            {...header}
            columns={columns}
            cells={cells}
            layout={layout}
            sought={sought?.column}
            allSelected={allSelected}
            onSelectAll={(on) => select(withRows(selected, shown, on))}
          />
          {lines.map(({ index: line, start }) => {
            const row = shown[line] ?? 0;
            return (
              <div
                key={row}
                role="row"
                aria-rowindex={line + 2}
                aria-selected={selected.has(row)}
                style={{ top: start }}
                onDoubleClick={() => onOpen(row)}
                onClick={({ shiftKey, target }) => {
                  if (target instanceof HTMLButtonElement) return;
                  // With Shift, the browser has also marked the text between the two clicks.
                  if (shiftKey) getSelection()?.removeAllRanges();
                  if (shiftKey) extendTo(line);
                  else toggle(row);
                  setCursor({ ...cursor, line });
                }}
              >
                <div role="gridcell" className="gutter" aria-colindex={1}>
                  <input
                    type="checkbox"
                    tabIndex={-1}
                    aria-label={`Select row ${row + 1}`}
                    checked={selected.has(row)}
                    readOnly
                  />
                  <button
                    type="button"
                    tabIndex={-1}
                    aria-label={`Open row ${row + 1}`}
                    onClick={() => onOpen(row)}
                  >
                    {row + 1}
                  </button>
                </div>
                {cells.map(({ index: place, start: left, size: width }) => {
                  const index = visible[place] ?? 0;
                  const column = columns[index];
                  const style: CSSProperties = {
                    left,
                    width,
                    textAlign: column && isNumeric(column) ? 'right' : undefined,
                  };
                  const isCursor = line === cursor.line && place === cursor.column;
                  return (
                    <div
                      key={index}
                      id={isCursor ? id : undefined}
                      role="gridcell"
                      aria-colindex={place + 2}
                      style={style}
                    >
                      {cellText(rows[row]?.[index])}
                    </div>
                  );
                })}
              </div>
            );
          })}
        </div>
      </div>
      <small id={`${id}-keys`} className="keys">
        Arrows move, Space selects, Ctrl-C copies, and Enter or a row’s number opens it.
      </small>
    </>
  );
}
