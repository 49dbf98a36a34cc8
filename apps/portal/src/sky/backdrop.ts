import { geoPath, type GeoProjection } from 'd3-geo';
import type { Size } from '../site/use-size';
import type { Outline } from './shapes';
import type { View } from './view';

export type Star = readonly [ra: number, dec: number, magnitude: number];

const STEPS = [
  0.0001, 0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30,
];

export function strokeLines(
  context: CanvasRenderingContext2D,
  projection: GeoProjection,
  lines: readonly Outline[],
  colour: string,
): void {
  context.beginPath();
  geoPath(projection, context)({ type: 'MultiLineString', coordinates: [...lines] });
  context.strokeStyle = colour;
  context.stroke();
}

/** The sphere, a labelled grid that suits the zoom, and the bright stars. */
export function drawBackdrop(
  context: CanvasRenderingContext2D,
  projection: GeoProjection,
  view: View,
  size: Size,
  stars: readonly Star[],
): void {
  context.beginPath();
  geoPath(projection, context)({ type: 'Sphere' });
  context.fillStyle = '#111a2e';
  context.fill();
  drawGrid(context, projection, view, size);
  context.fillStyle = '#e8ecf5';
  const faintest = view.span > 90 ? 4.2 : 6;
  for (const [ra, dec, magnitude] of stars) {
    if (magnitude > faintest) continue;
    const [x = NaN, y = NaN] = projection([ra, dec]) ?? [];
    context.beginPath();
    context.arc(x, y, (view.span > 90 ? 0.4 : 1.2) + 0.3 * (faintest - magnitude), 0, 2 * Math.PI);
    context.fill();
  }
}

function drawGrid(
  context: CanvasRenderingContext2D,
  projection: GeoProjection,
  view: View,
  { width, height }: Size,
): void {
  const stepFor = (span: number): number => STEPS.find((step) => step > span / 6) ?? 30;
  const reach = (view.span * Math.max(width, height)) / Math.min(width, height);
  const [south, north] = [Math.max(-90, view.dec - reach), Math.min(90, view.dec + reach)];
  const shrink = Math.cos((Math.max(-south, north) * Math.PI) / 180);
  const half = Math.min(180, reach / shrink);
  const [west, east] = [view.ra - half, view.ra + half];
  const [raStep, decStep] = [
    view.span > 90 ? 60 : stepFor(half === 180 ? 180 : (1.5 * view.span) / shrink),
    stepFor(view.span),
  ];
  const multiples = (from: number, to: number, step: number): number[] =>
    Array.from(
      { length: Math.ceil((to - from) / step) },
      (_, index) => (Math.ceil(from / step) + index) * step,
    );
  const along = (from: number, to: number): number[] =>
    Array.from({ length: 73 }, (_, index) => from + ((to - from) * index) / 72);
  const [meridians, parallels] = [
    multiples(west, east, raStep),
    multiples(south, north, decStep).filter((dec) => Math.abs(dec) < 90),
  ];
  const lines = [
    ...meridians.map((ra): Outline => along(south, north).map((dec) => [ra, dec])),
    ...parallels.map((dec): Outline => along(west, east).map((ra) => [ra, dec])),
  ];
  strokeLines(context, projection, lines, '#2a3858');

  context.fillStyle = '#94a3c2';
  context.font = '10px system-ui, sans-serif';
  const degrees = (value: number): string => `${Number(value.toFixed(4))}°`;
  // Labels run along the left and bottom edges, or through the centre of a wide view.
  const isWide = half === 180;
  for (const ra of meridians) {
    const [x = NaN, y = NaN] =
      projection([ra, isWide ? view.dec : Math.max(south, view.dec - view.span / 2)]) ?? [];
    if (x > 44) context.fillText(degrees((ra + 720) % 360), x + 3, isWide ? y - 3 : height - 6);
  }
  for (const dec of parallels) {
    const [x = NaN, y = NaN] = projection([view.ra, dec]) ?? [];
    if (isWide ? dec !== 0 : y < height - 20)
      context.fillText(degrees(dec), isWide ? x + 3 : 6, y - 3);
  }
}
