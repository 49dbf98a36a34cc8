import { ICRS, isCoarse, readPosition, type SkyPoint, type WrittenPosition } from '@almagest/sky';
import { queryOptions } from '@tanstack/react-query';
import type { ResolvedName } from '../../contract';
import { askList, askName } from './requests';

export interface Located extends Pick<ResolvedName, 'elsewhere' | 'isRounded' | 'isPointing'> {
  /** ICRS degrees. */
  readonly position: SkyPoint;
  /** Where a name was found. */
  readonly source?: string | undefined;
  /** The frame that it was converted from. */
  readonly frame?: string | undefined;
  /** For a position from the digits of a name: how many degrees off it can be. */
  readonly uncertainty?: number | undefined;
}

/** Where a typed position or name lies. A name is looked for in `table` first. Throws why it cannot be told. */
export async function locate(text: string, table = ''): Promise<Located> {
  let written: WrittenPosition | undefined;
  try {
    written = readPosition(text);
  } catch (error) {
    // A log's name for a target, such as 1145+017, can look like a wrong position.
    const found = await askName(text.trim(), table).catch(() => undefined);
    if (!found || 'unknown' in found) throw error;
    return placeOf(found);
  }
  const typed = written && {
    ...written,
    frame: written.frame === ICRS ? undefined : written.frame,
  };
  if (typed && !isCoarse(typed)) return typed;
  const found = await askName(text.trim(), table);
  if (!('unknown' in found)) return placeOf(found);
  if (typed) return typed;
  // It may be a line of somebody's list, with a label before its position.
  const [line] = /\d\D+\d/.test(text) ? (await askList(text)).lines : [];
  if (line?.position && !line.name) return { position: line.position, frame: line.frame };
  throw new Error(found.unknown);
}

export function locating(
  text: string,
  table = '',
): ReturnType<typeof queryOptions<Located, Error, Located, string[]>> {
  return queryOptions({ queryKey: ['position', text, table], queryFn: () => locate(text, table) });
}

export function placeOf({ ra, dec, ...origin }: ResolvedName): Located {
  return { position: [ra, dec], ...origin };
}

/** How a position came about, if it was not typed as it is. */
export function originOf(located: Omit<Located, 'position'>): string | undefined {
  const { source, elsewhere, isRounded, isPointing, frame, uncertainty = 0 } = located;
  const others =
    elsewhere && `other rows of that name up to ${formatAngle(elsewhere.degrees)} away`;
  if (source && isPointing) {
    const pointing = `from ${source}: where the telescope pointed, which may be off the target`;
    return others ? `${pointing}. It has ${others}` : pointing;
  }
  if (source && others) return `from ${source}, which has ${others}`;
  if (source && isRounded) return `from ${source}, which gives it only to the arcminute`;
  if (source) return `from ${source}`;
  if (isCoarse(located))
    return `from the digits of its name, so it can be up to ${formatAngle(uncertainty)} off`;
  return frame && `converted from ${frame}`;
}

export function describeLocated(located: Located): string {
  const [ra, dec] = located.position;
  return [`RA ${ra.toFixed(5)}°`, `Dec ${dec.toFixed(5)}°`, originOf(located)]
    .filter(Boolean)
    .join(', ');
}

function formatAngle(degrees: number): string {
  if (degrees >= 1) return `${Math.ceil(10 * degrees) / 10}°`;
  return degrees >= 1 / 60 ? `${Math.ceil(60 * degrees)}′` : `${Math.ceil(3600 * degrees)}″`;
}
