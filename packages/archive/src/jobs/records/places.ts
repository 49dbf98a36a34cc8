/**
 * A place is room for one running job in a worker. Beyond its usual places a worker has two spare
 * ones, so that a short job never waits for the long jobs of others. The first is for a lane that
 * has nothing running, and the second for a caller that has nothing running in any lane.
 */
export type Place = 'usual' | SparePlace;

export type SparePlace = 'idle-lane' | 'idle-caller';

export const SPARE_PLACES = 2;

/** The place that a worker's next job would get, or undefined if the worker is full. */
export function nextPlace(running: number, usualPlaces: number): Place | undefined {
  if (running < usualPlaces) return 'usual';
  if (running === usualPlaces) return 'idle-lane';
  if (running === usualPlaces + 1) return 'idle-caller';
  return undefined;
}

/** An idle caller's lanes are all idle, so its job may have either spare place. */
export function mayHave(entitlement: SparePlace, place: SparePlace): boolean {
  return entitlement === 'idle-caller' || place === 'idle-lane';
}
