import { useCallback, useMemo } from 'react';
import { keep, readKept } from '../service/kept';
import { keyOf, useViewState } from './view-state';

type Kind = 'selection' | 'previous selection';

interface Selection {
  readonly selected: ReadonlySet<number>;
  /** What a drag or Clear has replaced, unless all of it is selected again. */
  readonly previous: ReadonlySet<number> | undefined;
  readonly select: (rows: Iterable<number>) => void;
}

export function useSelection(jobId: string): Selection {
  const [selected, previous] = [useRows(jobId, 'selection'), useRows(jobId, 'previous selection')];
  const select = useCallback(
    (rows: Iterable<number>) => {
      const [old, wanted] = [readRows(jobId, 'selection'), new Set(rows)];
      // A single row is one click away.
      if (countMissing(old, wanted) > 1) keepRows(jobId, 'previous selection', old);
      keepRows(jobId, 'selection', wanted);
    },
    [jobId],
  );
  return useMemo(
    () => ({
      selected,
      previous: countMissing(previous, selected) > 0 ? previous : undefined,
      select,
    }),
    [selected, previous, select],
  );
}

function countMissing(rows: ReadonlySet<number>, among: ReadonlySet<number>): number {
  return [...rows].filter((row) => !among.has(row)).length;
}

function useRows(jobId: string, kind: Kind): ReadonlySet<number> {
  const [packed] = useViewState(jobId, kind, '');
  return useMemo(() => unpackRows(packed), [packed]);
}

export function readRows(jobId: string, kind: Kind): ReadonlySet<number> {
  return unpackRows((readKept(keyOf(jobId, kind)) as string | undefined) ?? '');
}

export function keepRows(jobId: string, kind: Kind, rows: Iterable<number>): void {
  keep(keyOf(jobId, kind), packRows(rows));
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
