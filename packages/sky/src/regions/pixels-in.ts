import { separation, type SkyPoint } from '../sphere';
import { indexes } from '../wcs/keywords';
import type { PlanePoint } from '../wcs/plane';
import type { Wcs } from '../wcs/wcs';
import { traceEdges, type Pause, type Surroundings } from './edge-tracing';
import { Extent, type PixelBox } from './extent';
import type { Region } from './region';

const GRID_CELLS = 16;
const MAX_SAMPLES_IN_A_LINE = 512;
const WHOLE_SKY: Surroundings = { centre: [0, 0], radius: 180 };

/**
 * The smallest box that holds every pixel of an image that a region touches, or undefined if it
 * touches none. The box ends at the region's edge, at the image's edge, or where the sky ends.
 */
export async function pixelsIn(
  region: Region,
  wcs: Wcs,
  [width, height]: readonly [number, number],
  pause: Pause = () => undefined,
): Promise<PixelBox | undefined> {
  const extent = new Extent([width, height]);
  const shares = indexes(GRID_CELLS + 1).map((index) => index / GRID_CELLS);
  const grid = shares.flatMap((up) =>
    shares.map((across): PlanePoint => [0.5 + across * width, 0.5 + up * height]),
  );
  const points: SkyPoint[] = [];
  for (const place of grid) {
    const point = wcs.toSky(...place);
    if (point) points.push(point);
    if (point && region.contains(point)) extent.add(place);
  }

  const isOnSky = points.length === grid.length;
  await traceEdges(region.edges, wcs, isOnSky ? circleAround(points) : WHOLE_SKY, extent, pause);
  if (!isOnSky)
    await growToEndOfSky(extent, [width, height], pause, (place) => {
      const point = wcs.toSky(...place);
      return point !== undefined && region.contains(point);
    });
  return extent.box();
}

/** With a margin for what lies between the points of the grid. */
function circleAround(points: readonly SkyPoint[]): Surroundings {
  const centre = points[Math.floor(points.length / 2)] ?? WHOLE_SKY.centre;
  return { centre, radius: 1.25 * Math.max(...points.map((point) => separation(centre, point))) };
}

/**
 * The rim of a projection, such as Aitoff's ellipse, can bulge beyond the places where a region's edge
 * meets it. So each side of the box moves out for as long as the pixels beyond it are in the region.
 */
async function growToEndOfSky(
  extent: Extent,
  size: readonly [number, number],
  pause: Pause,
  isInside: (place: PlanePoint) => boolean,
): Promise<void> {
  const findBeyond = (axis: 0 | 1, end: 0 | 1, distance: number): PlanePoint | undefined => {
    const box = extent.box();
    if (!box) return undefined;
    const line = box[axis][end] + (end === 0 ? -distance : distance);
    if (line < 1 || line > size[axis]) return undefined;
    const [first, last] = box[axis === 0 ? 1 : 0];
    const count = Math.min(MAX_SAMPLES_IN_A_LINE, last - first + 1);
    return indexes(count)
      .map((index) => first + Math.round((index * (last - first)) / Math.max(1, count - 1)))
      .map((along): PlanePoint => (axis === 0 ? [line, along] : [along, line]))
      .find(isInside);
  };
  for (let hasGrown = true; hasGrown;) {
    hasGrown = false;
    for (const axis of [0, 1] as const)
      for (const end of [0, 1] as const)
        // The steps double while they find the region, and halve when they miss it.
        for (let distance = 1; distance >= 1;) {
          await pause();
          const found = findBeyond(axis, end, distance);
          if (found) extent.add(found);
          hasGrown ||= found !== undefined;
          distance = found ? 2 * distance : distance / 2;
        }
  }
}
