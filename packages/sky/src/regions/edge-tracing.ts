import { separation, type SkyPoint } from '../sphere';
import type { PlanePoint } from '../wcs/plane';
import type { Wcs } from '../wcs/wcs';
import type { Extent } from './extent';
import type { Path } from './region';

/** A circle on the sky that holds a whole image. */
export interface Surroundings {
  readonly centre: SkyPoint;
  readonly radius: number;
}

/** Awaited between small steps of the work, so that its caller can let others run, or stop it. */
export type Pause = () => Promise<void> | undefined;

/** In pixels: a piece of an edge whose middle is this near its chord's middle counts as straight. */
const STRAIGHT = 1e-4;
/** In degrees: the longest piece that is judged by its ends and its middle, and the shortest that is halved. */
const [LONGEST_PIECE, SHORTEST_PIECE] = [3, 1e-9];
/** Only a distortion that folds the image over needs so many. */
const MAX_HALVINGS = 20_000;

interface Stop {
  readonly share: number;
  readonly point: SkyPoint;
}

/** Undefined where the projection does not show the point. */
type MappedStop = Stop & { readonly pixel: PlanePoint | undefined };

/** Adds to the extent what a region's edges cross of the image. */
export async function traceEdges(
  edges: readonly Path[],
  wcs: Wcs,
  image: Surroundings,
  extent: Extent,
  pause: Pause,
): Promise<void> {
  const mapped = (stop: Stop): MappedStop => {
    const pixel = wcs.toPixel(stop.point);
    if (pixel) extent.add(pixel);
    return { ...stop, pixel };
  };
  const isWithin = (distance: number, { point, pixel }: MappedStop): boolean => {
    const onImage = pixel && wcs.toSky(...extent.nearestOnImage(pixel));
    return pixel !== undefined && (!onImage || separation(onImage, point) < distance);
  };
  // All ends are added first. Few pieces can then widen the box, and only those are halved.
  const pieces: [Path, MappedStop, MappedStop][] = [];
  for (const path of edges) {
    for (const [from, to] of piecesNear(image, path, stopAt(path, 0), stopAt(path, 1)))
      pieces.push([path, mapped(from), mapped(to)]);
    await pause();
  }
  for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
    const [path, from, to] = pieces[halvings] ?? [];
    if (!path || !from || !to) return;
    await pause();
    const middle = mapped(stopAt(path, (from.share + to.share) / 2));
    const [a, b, c] = [from.pixel, middle.pixel, to.pixel];
    if (a && b && c) {
      // A jump, as at the seam of a map of the whole sky, looks like a sharp bend.
      const bend = Math.hypot(b[0] - (a[0] + c[0]) / 2, b[1] - (a[1] + c[1]) / 2);
      if (bend < STRAIGHT) extent.addLine(a, c);
      if (bend < STRAIGHT || !extent.couldGrow([a, b, c], 2 * bend)) continue;
    }
    const length = separation(from.point, to.point);
    if (length > SHORTEST_PIECE && [from, middle, to].some((stop) => isWithin(2 * length, stop)))
      pieces.push([path, from, middle], [path, middle, to]);
  }
}

function stopAt(path: Path, share: number): Stop {
  return { share, point: path(share) };
}

/** Those short pieces of a path that may touch the image. */
function piecesNear(image: Surroundings, path: Path, from: Stop, to: Stop): [Stop, Stop][] {
  const middle = stopAt(path, (from.share + to.share) / 2);
  const length = separation(from.point, middle.point) + separation(middle.point, to.point);
  if (separation(middle.point, image.centre) > image.radius + length) return [];
  if (!(length > Math.min(LONGEST_PIECE, Math.max(SHORTEST_PIECE, image.radius / 8))))
    return [[from, to]];
  return [...piecesNear(image, path, from, middle), ...piecesNear(image, path, middle, to)];
}
