// How an image lies on the sky.

import { readWcs, separation, type Wcs } from '@almagest/sky';
import { geoRotation } from 'd3-geo';
import type { ImageInfo } from '../../../contract/images';
import type { Point } from '../../canvas/picking';

/** An image's world coordinate system, or the cause why it has none that can be used. */
export function wcsOf({ wcsKeywords }: Pick<ImageInfo, 'wcsKeywords'>): Wcs | string {
  const reading = readWcs({
    text: (name) => (typeof wcsKeywords[name] === 'string' ? wcsKeywords[name] : undefined),
    number: (name) => (typeof wcsKeywords[name] === 'number' ? wcsKeywords[name] : undefined),
  });
  if (reading.kind === 'none') return 'Its header has no world coordinates (WCS) on the sky.';
  if (reading.kind === 'unusable') return `Its WCS cannot be used: ${reading.reason}.`;
  const { wcs } = reading;
  if (!wcs.hasScale) return 'Its WCS does not give the size of a pixel.';
  return wcs.axes.join() === '1,2'
    ? wcs
    : `The sky lies along its axes ${wcs.axes.join(' and ')}, and the axes 1 and 2 are shown.`;
}

/** The width and height of a pixel, in degrees. Undefined off the projection. */
export function pixelSizeAt(wcs: Wcs, [x, y]: Point): Point | undefined {
  const [here, right, above] = [wcs.toSky(x, y), wcs.toSky(x + 1, y), wcs.toSky(x, y + 1)];
  return here && right && above && [separation(here, right), separation(here, above)];
}

/** In degrees, anticlockwise from the image's y axis. */
export interface Compass {
  readonly north: number;
  readonly east: number;
}

export function compassAt(wcs: Wcs, [x, y]: Point): Compass | undefined {
  const [here, [step] = []] = [wcs.toSky(x, y), pixelSizeAt(wcs, [x, y])];
  if (!here || !step) return undefined;
  const turn = geoRotation([-here[0], -here[1]]);
  const angleTo = (offset: [east: number, north: number]): number => {
    const [toX = NaN, toY = NaN] = wcs.toPixel(turn.invert(offset)) ?? [];
    return (Math.atan2(x - toX, toY - y) * 180) / Math.PI;
  };
  const compass = { north: angleTo([0, step]), east: angleTo([step, 0]) };
  return Number.isNaN(compass.north + compass.east) ? undefined : compass;
}

export function describeCompass({ north, east }: Compass): string {
  const direction = (angle: number): string => {
    const degrees = Math.abs(Math.round(angle));
    const side = angle > 0 ? 'left' : 'right';
    return { 0: 'up', 90: side, 180: 'down' }[degrees] ?? `${degrees}° ${side} of up`;
  };
  return `North is ${direction(north)}, and east is ${direction(east)}`;
}
