import type { Frame } from './frames';
import { offsetBetween, RADIANS, type SkyPosition } from './pointing';

/** FITS's CD matrix. Its rows give degrees to the east and to the north, for a step in x and in y. */
export type Matrix = readonly [readonly [number, number], readonly [number, number]];

/** With north up, east is to the left. The rotator turns the y axis from north towards east. */
export function matrixOf({ camera, rotator }: Frame, arcsecondsAPixel: number): Matrix {
  const [angle, scale] = [(rotator - camera.northAt) * RADIANS, arcsecondsAPixel / 3600];
  const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  return [
    [-cos, sin],
    [sin, cos],
  ];
}

/** How many pixels a position lies from the centre of an image. */
export function pixelOffset(
  [[a, b], [c, d]]: Matrix,
  centre: SkyPosition,
  position: SkyPosition,
): [x: number, y: number] {
  const [east, north] = offsetBetween(centre, position);
  const divisor = 3600 * (a * d - b * c);
  return [(d * east - b * north) / divisor, (a * north - c * east) / divisor];
}

/** ADQL for the four corners of a row's frame. A field of arcseconds can be taken as flat. */
export function footprintAdql(): string {
  const corners = [
    ['-', '-'],
    ['+', '-'],
    ['+', '+'],
    ['-', '+'],
  ].map(([x = '', y = '']) => {
    const along = (axis: number): string =>
      `(${x === '-' ? x : ''}cd${axis}_1 * naxis1 ${y} cd${axis}_2 * naxis2) / 2`;
    return `ra + ${along(1)} / COS(RADIANS(dec)), dec + ${along(2)}`;
  });
  return `POLYGON(${corners.join(', ')})`;
}
