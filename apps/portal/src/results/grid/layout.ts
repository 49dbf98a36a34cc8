import { useMemo } from 'react';
import type { ColumnInfo } from '../../../contract';
import type { Row } from '../../service/tap';
import { cellText } from '../../site/format';
import { useViewState } from '../view-state';

/** In pixels. */
export const [MIN_WIDTH, MAX_WIDTH] = [48, 2000];
const [CHARACTER_WIDTH, PADDING] = [7.6, 22];

/** Which columns the grid shows, and how wide. Columns go by their indexes in the result. */
export interface ColumnLayout {
  readonly visible: readonly number[];
  readonly widths: readonly number[];
  readonly show: (columns: readonly number[]) => void;
  /** Without a width, the column fits its values again. */
  readonly resize: (column: number, width: number | undefined) => void;
}

export interface LayoutChanges {
  readonly hidden: readonly number[];
  readonly widths: Readonly<Record<number, number | undefined>>;
}

function fittingWidth(
  { name, unit = '' }: ColumnInfo,
  index: number,
  rows: readonly Row[],
): number {
  const step = Math.ceil(rows.length / 200);
  let longest = Math.max(7, name.length + 2, unit.length);
  // It moves on by one from an empty cell, so that a column with few values is measured by those.
  for (let row = 0; row < rows.length;) {
    const { length } = cellText(rows[row]?.[index]);
    longest = Math.max(longest, length);
    row += length > 0 ? step : 1;
  }
  return Math.ceil(Math.min(60, longest) * CHARACTER_WIDTH) + PADDING;
}

export function useLayout(
  jobId: string,
  columns: readonly ColumnInfo[],
  rows: readonly Row[],
): ColumnLayout {
  const [changes, change] = useViewState<LayoutChanges>(jobId, 'layout', {
    hidden: [],
    widths: {},
  });
  const fitting = useMemo(
    () => columns.map((column, index) => fittingWidth(column, index, rows)),
    [columns, rows],
  );
  return useMemo(() => {
    const allBut = (others: readonly number[]): number[] => {
      const excluded = new Set(others);
      return [...fitting.keys()].filter((index) => !excluded.has(index));
    };
    return {
      visible: allBut(changes.hidden),
      widths: fitting.map((width, index) => changes.widths[index] ?? width),
      show: (visible) => change((old) => ({ ...old, hidden: allBut(visible) })),
      resize(column, wanted) {
        const width =
          wanted === undefined
            ? undefined
            : Math.round(Math.min(MAX_WIDTH, Math.max(MIN_WIDTH, wanted)));
        change((old) => ({ ...old, widths: { ...old.widths, [column]: width } }));
      },
    };
  }, [changes, change, fitting]);
}
