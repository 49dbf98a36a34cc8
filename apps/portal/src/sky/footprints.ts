import { separation } from '@almagest/sky';
import { geoCentroid, type GeoProjection } from 'd3-geo';
import type { Cell } from '../service/tap';
import { outlineOf, shapeOf, type Outline, type Position, type Shape } from './shapes';
import { readStcs } from './stcs';

/** A smaller footprint would vanish under its row's dot. */
const LEAST_RADIUS_PIXELS = 3;
/** One drawing has outlines of this many points in all, so that a pan stays smooth. */
const MOST_POINTS = 25_000;
const MOST_SIDES = 120;

/** A circle that holds a row's footprint, in degrees. */
interface Extent {
  readonly centre: Position;
  readonly radius: number;
}

/** What one drawing shows. */
export interface Sight {
  readonly selected: readonly Outline[];
  readonly others: readonly Outline[];
  /** The rows in view whose footprints were too many to draw. */
  readonly leftOut: number;
}

/** The outlines of a result's rows on the sky. Only their extents are kept, and the few in view are read again. */
export class Footprints {
  /** How many cells have a value that is no region. */
  readonly unread: number;
  private readonly extents: readonly (Extent | undefined)[];

  /** Each cell is text in STC-S, or the numbers of a circle or a polygon. */
  constructor(private readonly cells: readonly Cell[]) {
    this.extents = cells.map((cell) => extentOf(shapesIn(cell)));
    this.unread = cells.filter((cell, row) => cell && !this.extents[row]).length;
  }

  centreOf(row: number): Position | undefined {
    return this.extents[row]?.centre;
  }

  /** In degrees. It is 0 for a row without a footprint. */
  radiusOf(row: number): number {
    return this.extents[row]?.radius ?? 0;
  }

  /** The outlines of those of the rows that are in view and large enough to see. Selected rows come first. */
  inSight(
    projection: GeoProjection,
    rows: readonly number[],
    selected: ReadonlySet<number>,
  ): Sight {
    const isVisible = visibilityIn(projection);
    const visible = rows.filter((row) => isVisible(this.extents[row]));
    const drawn = new Set<string>();
    let [points, leftOut] = [0, 0];
    const outlinesOf = (row: number): Outline[] => {
      if (points >= MOST_POINTS) {
        leftOut++;
        return [];
      }
      const cell = this.cells[row] ?? null;
      // The frames of one pointing share their outline.
      const key = String(cell);
      if (drawn.has(key)) return [];
      drawn.add(key);
      // With this many sides, a circle is within a third of a pixel of round.
      const sides = Math.ceil(4 * Math.sqrt(this.radiusOf(row) * pixelsPerDegree(projection)));
      const outlines = shapesIn(cell).map((shape) => outlineOf(shape, Math.min(MOST_SIDES, sides)));
      for (const { length } of outlines) points += length;
      return outlines;
    };
    return {
      selected: visible.filter((row) => selected.has(row)).flatMap(outlinesOf),
      others: visible.filter((row) => !selected.has(row)).flatMap(outlinesOf),
      leftOut,
    };
  }
}

function shapesIn(cell: Cell): Shape[] {
  if (typeof cell === 'string') return readStcs(cell);
  if (typeof cell !== 'object' || cell === null) return [];
  const numbers = cell.map((item) => Number(item ?? NaN));
  const shape = shapeOf(numbers.length === 3 ? 'circle' : 'polygon', numbers);
  return shape ? [shape] : [];
}

function extentOf(shapes: readonly Shape[]): Extent | undefined {
  const parts = shapes.flatMap((shape): Extent[] =>
    shape.kind === 'circle' ? [shape] : shape.corners.map((centre) => ({ centre, radius: 0 })),
  );
  if (parts.length === 0) return undefined;
  const centre = geoCentroid({ type: 'MultiPoint', coordinates: parts.map((part) => part.centre) });
  const radius = parts.reduce(
    (most, part) => Math.max(most, separation(centre, part.centre) + part.radius),
    0,
  );
  return { centre, radius };
}

function pixelsPerDegree(projection: GeoProjection): number {
  return (projection.scale() * Math.PI) / 180;
}

function visibilityIn(projection: GeoProjection): (extent: Extent | undefined) => boolean {
  const [middleX, middleY] = projection.translate();
  return (extent) => {
    const pixels = (extent?.radius ?? 0) * pixelsPerDegree(projection);
    if (!extent || pixels < LEAST_RADIUS_PIXELS) return false;
    const [x = NaN, y = NaN] = projection(extent.centre) ?? [];
    // Towards its rim, the map stretches a shape to about twice its size.
    const margin = 2.5 * pixels;
    return Math.abs(x - middleX) < middleX + margin && Math.abs(y - middleY) < middleY + margin;
  };
}
