import { separation, type SkyPoint } from '@almagest/sky';

/** Rows this many degrees apart are of one place, as the pointings of a dither are. */
const SAME_PLACE = 2 / 60;

export interface UsualPlace {
  readonly position: SkyPoint;
  /** If some rows lie elsewhere: how many, and the farthest one's distance in degrees. */
  readonly elsewhere?: { readonly rows: number; readonly degrees: number };
}

/** Of the rows that share a name, the one with the most others around it. A log may have a stray frame first. */
export function usualPlace(places: readonly SkyPoint[]): UsualPlace | undefined {
  const awayFrom = (centre: SkyPoint): number[] =>
    places.map((place) => separation(centre, place)).filter((degrees) => degrees > SAME_PLACE);
  const [best] = places
    .map((position) => ({ position, away: awayFrom(position) }))
    .sort((a, b) => a.away.length - b.away.length);
  if (!best) return undefined;
  const { position, away } = best;
  return {
    position,
    ...(away.length > 0 && { elsewhere: { rows: away.length, degrees: Math.max(...away) } }),
  };
}
