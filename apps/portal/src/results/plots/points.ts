import { drawRows, ROW_COLOUR, type Point } from '../../canvas/picking';
import { DENSITIES, NO_COLOUR, type Colouring, type Legend } from './colouring';

/** With more rows than this in view, points would hide each other. */
const CROWD = 4000;

/** The side of a cell in which crowded rows are counted, in pixels. */
const CELL = 3;
const CELLS_PER_LINE = 2 ** 14;

interface Cell {
  rows: number;
  /** Of the rows that have a shade. */
  shaded: number;
  sum: number;
}

/** What a scatter plot has in view. */
export interface Points {
  readonly rows: readonly number[];
  readonly place: (row: number) => Point;
  readonly colouring: Colouring | undefined;
  /** Only if it is crowded. */
  readonly density:
    { readonly cells: ReadonlyMap<number, Cell>; readonly most: number } | undefined;
}

export function pointsOf(
  shown: readonly number[],
  place: (row: number) => Point,
  colouring: Colouring | undefined,
): Points {
  const rows = shown.filter((row) => !place(row).some(Number.isNaN));
  if (rows.length <= CROWD || colouring?.isOrdered === false)
    return { rows, place, colouring, density: undefined };
  const cells = new Map<number, Cell>();
  let most = 0;
  for (const row of rows) {
    const [x, y] = place(row);
    const key = Math.floor(y / CELL) * CELLS_PER_LINE + Math.floor(x / CELL);
    const cell = cells.get(key) ?? { rows: 0, shaded: 0, sum: 0 };
    cells.set(key, cell);
    most = Math.max(most, ++cell.rows);
    const shade = colouring?.shades[row] ?? NaN;
    if (Number.isNaN(shade)) continue;
    cell.shaded++;
    cell.sum += shade;
  }
  return { rows, place, colouring, density: { cells, most } };
}

export function legendOf({ colouring, density }: Points): Legend | undefined {
  const legend = colouring?.legend;
  if (!density) return legend;
  if (legend?.kind === 'ramp')
    return { ...legend, note: [legend.note, 'mean of each cell'].filter(Boolean).join(', ') };
  const ends = ['1', density.most.toLocaleString('en')] as const;
  return { kind: 'ramp', colours: DENSITIES, ends, note: 'rows in a cell' };
}

export function drawPoints(
  context: CanvasRenderingContext2D,
  { rows, place, colouring, density }: Points,
  selected: ReadonlySet<number>,
): void {
  const colourOf = (shade: number | undefined): string =>
    colouring ? (colouring.palette[Math.round(shade ?? NaN)] ?? NO_COLOUR) : ROW_COLOUR;
  if (!density)
    return drawRows(context, rows, selected, place, (row) => colourOf(colouring?.shades[row]));
  // Counts go by their logarithm, or one dense clump would leave all else in one colour.
  const stepsPerLog = (DENSITIES.length - 1) / Math.log(Math.max(2, density.most));
  for (const [key, cell] of density.cells) {
    context.fillStyle = colouring
      ? colourOf(cell.sum / cell.shaded)
      : (DENSITIES[Math.round(Math.log(cell.rows) * stepsPerLog)] ?? ROW_COLOUR);
    const [column, line] = [key % CELLS_PER_LINE, Math.floor(key / CELLS_PER_LINE)];
    context.fillRect(column * CELL, line * CELL, CELL, CELL);
  }
  const chosen = rows.filter((row) => selected.has(row));
  drawRows(context, chosen, selected, place);
}
