// The region to cut out. Its fields are the one record of it: a drag fills them in.

import { separation, type SkyPoint, type Wcs } from '@almagest/sky';
import type { Point } from '../../canvas/picking';
import { outlineOf } from '../../sky/shapes';
import { readSize } from '../../targets/sizes';
import { pixelSizeAt } from './orientation';

/** As they were typed. Sizes are in arcseconds, unless they have a unit. */
export interface RegionFields {
  readonly shape: 'circle' | 'box';
  readonly centre: string;
  readonly radius: string;
  readonly width: string;
  readonly height: string;
}

export const NO_REGION: RegionFields = {
  shape: 'circle',
  centre: '',
  radius: '',
  width: '',
  height: '',
};

export const OFF_THE_IMAGE = 'The region is off the image.';

export interface Region {
  /** For /soda. */
  readonly parameters: Readonly<Record<string, string>>;
  /** In the image's pixels, without the points that its projection does not show. */
  readonly outline: readonly Point[];
}

/** `centre` is where the fields' position or name lies. Throws what is wrong with the other fields. */
export function readRegion(fields: RegionFields, centre: SkyPoint, wcs: Wcs): Region {
  const sizeOf = (what: 'radius' | 'width' | 'height'): number =>
    readSize(fields[what], 'arcsec', what);
  return fields.shape === 'circle'
    ? circleAround(centre, sizeOf('radius'), wcs)
    : boxAround(centre, [sizeOf('width'), sizeOf('height')], wcs);
}

function circleAround(centre: SkyPoint, radius: number, wcs: Wcs): Region {
  const points = outlineOf({ kind: 'circle', centre: [...centre], radius });
  return {
    parameters: { CIRCLE: [...centre, radius].join(' ') },
    outline: points.map((point) => wcs.toPixel(point)).filter((pixel) => pixel !== undefined),
  };
}

/** It lies along the image's axes, as a cutout does. */
function boxAround(centre: SkyPoint, [width, height]: Point, wcs: Wcs): Region {
  const middle = wcs.toPixel(centre);
  const pixelSize = middle && pixelSizeAt(wcs, middle);
  if (!middle || !pixelSize) throw new Error(OFF_THE_IMAGE);
  const [x, y] = middle;
  const [across, up] = [width / pixelSize[0] / 2, height / pixelSize[1] / 2];
  // prettier-ignore
  const outline: Point[] = [[x - across, y - up], [x + across, y - up], [x + across, y + up], [x - across, y + up]];
  const corners = outline.map((corner) => wcs.toSky(...corner));
  if (corners.includes(undefined))
    throw new Error('The box reaches beyond the part of the sky that the image can show.');
  return { parameters: { POLYGON: corners.flat().join(' ') }, outline };
}

/** A circle is drawn from its centre, and a box from a corner. Off the projection, the fields stay as they are. */
export function drawn(fields: RegionFields, from: Point, to: Point, wcs: Wcs): RegionFields {
  const isCircle = fields.shape === 'circle';
  const middle: Point = isCircle ? from : [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
  const [centre, end, pixelSize] = [
    wcs.toSky(...middle),
    wcs.toSky(...to),
    pixelSizeAt(wcs, middle),
  ];
  if (!centre || !end || !pixelSize) return fields;
  const sideAlong = (axis: 0 | 1): number =>
    Math.max(1, Math.abs(to[axis] - from[axis])) * pixelSize[axis];
  const radius = separation(centre, end);
  const arcseconds = (degrees: number): string => String(Number((3600 * degrees).toPrecision(4)));
  // Enough for a tenth of a pixel.
  const decimals = Math.min(12, Math.max(1, Math.ceil(1 - Math.log10(Math.min(...pixelSize)))));
  return {
    shape: fields.shape,
    centre: centre.map((degrees) => degrees.toFixed(decimals)).join(' '),
    radius: arcseconds(isCircle ? radius : Math.max(sideAlong(0), sideAlong(1)) / 2),
    width: arcseconds(isCircle ? 2 * radius : sideAlong(0)),
    height: arcseconds(isCircle ? 2 * radius : sideAlong(1)),
  };
}
