import { separation, type SkyPoint } from '@almagest/sky';

/** Rows this many degrees apart are of one place. */
const SAME_PLACE = 3 / 3600;

export interface UsualPlace {
  readonly position: SkyPoint;
  /** If some rows lie elsewhere: how many, and the farthest one's distance in degrees. */
  readonly elsewhere?: { readonly rows: number; readonly degrees: number };
}

/** Of the rows that share a name, the one with the most others around it. A log may have a stray frame first. */
export function usualPlace(places: readonly SkyPoint[]): UsualPlace | undefined {
  const [best] = places
    .map((position) => {
      const distances = places.map((place) => separation(position, place));
      // The logarithm lets a tight group win at any scale, be it within a dither or across the sky.
      const spread = distances.reduce((sum, degrees) => sum + Math.log(degrees + SAME_PLACE), 0);
      return { position, spread, away: distances.filter((degrees) => degrees > SAME_PLACE) };
    })
    // Among equals the first row wins, whatever their rounding errors.
    .sort((a, b) => Math.round((a.spread - b.spread) * 1e6));
  if (!best) return undefined;
  const { position, away } = best;
  return {
    position,
    ...(away.length > 0 && { elsewhere: { rows: away.length, degrees: Math.max(...away) } }),
  };
}

/** Older lists give Dec in whole arcminutes, and RA in tenths of a minute. One in 1,000 exact positions looks so. */
export function isRounded([ra, dec]: SkyPoint): boolean {
  const isMultiple = (degrees: number, step: number, slack: number): boolean =>
    Math.abs(degrees - step * Math.round(degrees / step)) < slack;
  // RA was often rounded in hours first, which leaves 15 times the error.
  return isMultiple(ra, 1 / 40, 7.5e-4) && isMultiple(dec, 1 / 60, 1.5e-4);
}
