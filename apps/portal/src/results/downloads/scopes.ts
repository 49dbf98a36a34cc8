import { counted } from '../../site/format';

/** The rows as the page has them. */
export interface Screen {
  /** Of the whole result. */
  readonly rowCount: number;
  /** All that the page holds, in the grid's order. */
  readonly ordered: readonly number[];
  /** Those of them that pass the filters. */
  readonly listed: readonly number[];
  readonly selected: ReadonlySet<number>;
  readonly isSorted: boolean;
}

/** A set of rows that can be taken home. */
export interface Scope {
  readonly kind: 'selected' | 'selected and hidden' | 'filtered' | 'page' | 'all';
  readonly label: string;
  readonly note?: string | undefined;
  readonly count: number;
  /** Undefined for the whole result as it is stored. */
  readonly rows: readonly number[] | undefined;
  /** What the page holds of them. */
  readonly held: readonly number[];
}

function scopeOf(
  kind: Scope['kind'],
  rows: readonly number[],
  label: string,
  note?: string,
): Scope {
  return { kind, label, note, count: rows.length, rows, held: rows };
}

/** The choices that differ from each other, the narrowest first. */
export function scopesOf({ rowCount, ordered, listed, selected, isSorted }: Screen): Scope[] {
  const isPartial = ordered.length < rowCount;
  const among = `among the first ${ordered.length.toLocaleString('en')}`;
  const chosen = listed.filter((row) => selected.has(row));
  const hidden = selected.size - chosen.length;
  const whole = `All ${counted(rowCount, 'row')}`;
  return [
    chosen.length > 0 &&
      scopeOf('selected', chosen, `The ${counted(chosen.length, 'selected row')}`),
    hidden > 0 &&
      scopeOf(
        'selected and hidden',
        ordered.filter((row) => selected.has(row)),
        `The whole selection of ${counted(selected.size, 'row')}`,
        `with ${hidden.toLocaleString('en')} that the filters hide`,
      ),
    listed.length < ordered.length &&
      scopeOf(
        'filtered',
        listed,
        `The ${counted(listed.length, 'filtered row')}`,
        isPartial ? `${among}; the rest were not filtered` : undefined,
      ),
    isPartial &&
      isSorted &&
      scopeOf(
        'page',
        ordered,
        `The first ${counted(ordered.length, 'row')}`,
        'sorted as on this page',
      ),
    isSorted && !isPartial
      ? scopeOf('all', ordered, whole)
      : {
          kind: 'all' as const,
          label: whole,
          note: isPartial ? 'more than this page holds, in the order of the query' : undefined,
          count: rowCount,
          rows: undefined,
          held: isSorted ? ordered.toSorted((a, b) => a - b) : ordered,
        },
  ].filter((scope) => scope !== false);
}

/** What is on the screen, which never includes rows that a filter hides. */
export function usualScope(scopes: readonly Scope[]): Scope | undefined {
  return scopes.find(({ kind }) => kind !== 'selected and hidden');
}

/** A list as the service reads it: `7,0-3,12`. */
export function numberList(numbers: readonly number[]): string {
  const runs: [first: number, last: number][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run?.[1] === number - 1) run[1] = number;
    else runs.push([number, number]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join();
}
