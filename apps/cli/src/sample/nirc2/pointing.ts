export const RADIANS = Math.PI / 180;

/** The summit of Maunakea, in degrees. */
const SITE = { longitude: -155.4747, latitude: 19.8263 };

export interface SkyPosition {
  readonly ra: number;
  readonly dec: number;
}

/** In arcseconds. */
export type Offset = readonly [east: number, north: number];

/** Where the telescope points, in degrees. Precession and refraction are left out. */
export interface Pointing extends SkyPosition {
  readonly hourAngle: number;
  readonly elevation: number;
  readonly azimuth: number;
  readonly parallacticAngle: number;
}

export function wrap(degrees: number): number {
  return ((degrees % 360) + 360) % 360;
}

export function modifiedJulianDate(milliseconds: number): number {
  return milliseconds / 86_400_000 + 40_587;
}

/** In degrees. */
export function siderealTime(milliseconds: number): number {
  return wrap(
    280.46061837 + 360.98564736629 * (modifiedJulianDate(milliseconds) - 51_544.5) + SITE.longitude,
  );
}

/** This and `offsetBetween` take the sky as flat, which will do within an arcminute. */
export function offsetBy({ ra, dec }: SkyPosition, [east, north]: Offset): SkyPosition {
  return { ra: wrap(ra + east / 3600 / Math.cos(dec * RADIANS)), dec: dec + north / 3600 };
}

export function offsetBetween(from: SkyPosition, to: SkyPosition): Offset {
  const alongEquator = wrap(to.ra - from.ra + 180) - 180;
  return [3600 * alongEquator * Math.cos(to.dec * RADIANS), 3600 * (to.dec - from.dec)];
}

/** The telescope goes to the nearest position that it can report, which has five decimals. */
export function pointAt(aim: SkyPosition, milliseconds: number): Pointing {
  const [ra, dec] = [(Math.round(aim.ra * 1e5) % 360e5) / 1e5, Math.round(aim.dec * 1e5) / 1e5];
  const { sin, cos, asin, atan2, tan } = Math;
  const hourAngle = wrap(siderealTime(milliseconds) - ra + 180) - 180;
  const [h, d, l] = [hourAngle * RADIANS, dec * RADIANS, SITE.latitude * RADIANS];
  return {
    ra,
    dec,
    hourAngle,
    elevation: asin(sin(l) * sin(d) + cos(l) * cos(d) * cos(h)) / RADIANS,
    azimuth: wrap(atan2(-sin(h), cos(l) * tan(d) - sin(l) * cos(h)) / RADIANS),
    parallacticAngle: atan2(sin(h), tan(l) * cos(d) - sin(d) * cos(h)) / RADIANS,
  };
}

export function unitVector({ ra, dec }: SkyPosition): [number, number, number] {
  const [a, d] = [ra * RADIANS, dec * RADIANS];
  return [Math.cos(d) * Math.cos(a), Math.cos(d) * Math.sin(a), Math.sin(d)];
}

/** `12:34:56.78`, for hours or degrees from 0 up. */
export function sexagesimal(value: number): string {
  const hundredths = Math.floor(value * 360_000 + 1e-6);
  const two = (number: number): string => String(Math.floor(number)).padStart(2, '0');
  return `${two(hundredths / 360_000)}:${two((hundredths / 6000) % 60)}:${two((hundredths / 100) % 60)}.${two(hundredths % 100)}`;
}

export function signedSexagesimal(degrees: number): string {
  return (degrees < 0 ? '-' : '+') + sexagesimal(Math.abs(degrees));
}
