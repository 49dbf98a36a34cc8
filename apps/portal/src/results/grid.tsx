import { useVirtualizer } from '@tanstack/react-virtual';
import {
  useEffect,
  useEffectEvent,
  useId,
  useMemo,
  useRef,
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import type { ColumnInfo } from '../../contract';
import type { Row } from '../service/tap';
import { cellText, isNumeric } from '../site/format';
import { GridHeader, type HeaderProps } from './grid-header';
import type { Linked } from './linked';

/** In pixels, as results.css has them. */
const [ROW_HEIGHT, HEADER_HEIGHT, GUTTER_WIDTH, CHARACTER_WIDTH] = [28, 72, 92, 7.6];
const PAGE_ROWS = 12;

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

interface Props extends Linked, Pick<HeaderProps, 'sort' | 'onSort' | 'filters' | 'onFilters'> {
  readonly onOpen: (row: number) => void;
}

function widthOf({ name, unit = '' }: ColumnInfo, index: number, rows: readonly Row[]): number {
  const step = Math.ceil(rows.length / 200);
  let longest = Math.max(7, name.length + 2, unit.length);
  for (let row = 0; row < rows.length; row += step)
    longest = Math.max(longest, cellText(rows[row]?.[index]).length);
  return Math.ceil(Math.min(60, longest) * CHARACTER_WIDTH) + 22;
}

/** Only the cells in view exist, in both directions. */
export function Grid({
  columns,
  rows,
  shown,
  selected,
  select,
  onOpen,
  ...header
}: Props): ReactNode {
  const [id, scroller] = [useId(), useRef<HTMLDivElement>(null)];
  const [cursor, setCursor] = useState({ line: 0, column: 0 });
  const widths = useMemo(
    () => columns.map((column, index) => widthOf(column, index, rows)),
    [columns, rows],
  );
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
    count: columns.length,
    estimateSize: (index) => widths[index] ?? 0,
    overscan: 3,
    paddingStart: GUTTER_WIDTH,
    scrollPaddingStart: GUTTER_WIDTH,
  });
  const [lines, cells] = [down.getVirtualItems(), across.getVirtualItems()];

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
  useEffect(() => reveal(), [selected]);

  const toggle = (row: number): void =>
    select(selected.has(row) ? [...selected].filter((other) => other !== row) : [...selected, row]);
  const extendTo = (line: number): void =>
    select([
      ...selected,
      ...shown.slice(Math.min(line, cursor.line), Math.max(line, cursor.line) + 1),
    ]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const [row, move] = [shown[cursor.line], MOVES[event.key]];
    if (event.target !== event.currentTarget || !(move ?? [' ', 'Enter'].includes(event.key)))
      return;
    event.preventDefault();
    if (!move) {
      if (row !== undefined) (event.key === ' ' ? toggle : onOpen)(row);
      return;
    }
    const line = Math.max(0, Math.min(shown.length - 1, cursor.line + move[0]));
    const column = Math.max(0, Math.min(columns.length - 1, cursor.column + move[1]));
    if (event.shiftKey) extendTo(line);
    setCursor({ line, column });
    down.scrollToIndex(line);
    across.scrollToIndex(column);
  };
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
        aria-colcount={columns.length + 1}
        aria-activedescendant={isCursorInView ? id : undefined}
        onKeyDown={onKeyDown}
      >
        <div role="rowgroup" style={{ width: across.getTotalSize(), height: down.getTotalSize() }}>
          <GridHeader
            {...header}
            columns={columns}
            cells={cells}
            allSelected={allSelected}
            onSelectAll={(on) => select(on ? shown : [])}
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
                {cells.map(({ index, start: left, size: width }) => {
                  const column = columns[index];
                  const style: CSSProperties = {
                    left,
                    width,
                    textAlign: column && isNumeric(column) ? 'right' : undefined,
                  };
                  const isCursor = line === cursor.line && index === cursor.column;
                  return (
                    <div
                      key={index}
                      id={isCursor ? id : undefined}
                      role="gridcell"
                      aria-colindex={index + 2}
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
      <small id={`${id}-keys`}>
        {shown.length === 0 && <strong>No row passes the filters. </strong>}
        Arrows move, Space selects, and Enter or a row’s number opens it. A filter is text, or a
        test like <code>&gt;5</code> or <code>1..2</code>.
      </small>
    </>
  );
}
