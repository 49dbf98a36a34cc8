import { useCallback, useLayoutEffect, useMemo } from 'react';
import type { JobDetails } from '../../contract';
import { getRows } from '../service/jobs';
import { keep, readKept, useKept, type SetKept } from '../service/kept';
import type { Row } from '../service/tap';
import { sameRowsIn } from './carried-selection';

/** The parts of what a user has done to a result. Each is kept by itself, so that a pan does not save the selection again. */
type Part =
  'filters' | 'sort' | 'layout' | 'plot' | 'sky' | 'selection' | 'only selected' | 'previews';

/** Those that go by columns, and so still hold when the query is run again with one more. */
const COLUMN_PARTS: readonly Part[] = ['filters', 'sort', 'layout', 'plot'];

function keyOf(jobId: string, part: Part): string {
  return `view ${jobId} ${part}`;
}

/** Like `useState`, but it survives a reload and a visit to another page. */
export function useViewState<Value>(
  jobId: string,
  part: Part,
  initial: Value,
): [Value, SetKept<Value>] {
  return useKept(keyOf(jobId, part), initial);
}

/** Says that a job has taken another's place on a page. */
export function noteSuccession(fromJobId: string, toJobId: string): void {
  keep(`view ${toJobId} follows`, fromJobId);
}

/** A search that is run again with the same columns, or with more after them, keeps what the user did to its result. */
export function useInheritedView({ id, columns }: JobDetails, rows: readonly Row[]): void {
  useLayoutEffect(() => {
    const names = columns.map(({ name }) => name);
    const earlier = readKept(`view ${id} follows`) as string | undefined;
    const old = readKept(`view ${earlier} columns`) as readonly string[] | undefined;
    keep(`view ${id} follows`, undefined);
    keep(`view ${id} columns`, names);
    if (!earlier || !old?.every((name, place) => name === names[place])) return;
    for (const part of COLUMN_PARTS) keep(keyOf(id, part), readKept(keyOf(earlier, part)));

    const selected = unpackRows(
      (readKept(keyOf(earlier, 'selection')) as string | undefined) ?? '',
    );
    if (selected.size === 0) return;
    const carry = (oldRows: readonly Row[]): void => {
      const key = keyOf(id, 'selection');
      const found = sameRowsIn(rows, oldRows, selected);
      // A part of it would be a selection that nobody made, and the next download.
      if (found.length === selected.size && !readKept(key)) keep(key, packRows(found));
    };
    // The earlier job may be gone, and its selection with it.
    getRows(earlier).then(carry, () => undefined);
  }, [id, columns, rows]);
}

export function useSelection(
  jobId: string,
): [ReadonlySet<number>, (rows: Iterable<number>) => void] {
  const [packed, setPacked] = useViewState(jobId, 'selection', '');
  return [
    useMemo(() => unpackRows(packed), [packed]),
    useCallback((rows) => setPacked(packRows(rows)), [setPacked]),
  ];
}

/** One bit for each row, in base 64. A list of 200,000 numbers would soon fill the tab's storage. */
function packRows(rows: Iterable<number>): string {
  const bytes: (number | undefined)[] = [];
  for (const row of rows) bytes[row >> 3] = (bytes[row >> 3] ?? 0) | (1 << (row & 7));
  return btoa(Array.from(bytes, (byte = 0) => String.fromCharCode(byte)).join(''));
}

function unpackRows(packed: string): Set<number> {
  const bytes = atob(packed);
  const rows = new Set<number>();
  for (let row = 0; row < 8 * bytes.length; row++)
    if (bytes.charCodeAt(row >> 3) & (1 << (row & 7))) rows.add(row);
  return rows;
}
