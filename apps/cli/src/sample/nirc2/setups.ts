import type { Random } from './random';

/** Wavelengths are in microns. */
const KP = { name: 'Kp', centre: 2.124, width: 0.351 };
const H = { name: 'H', centre: 1.633, width: 0.296 };
const KS = { name: 'Ks', centre: 2.146, width: 0.311 };
const FILTERS = [
  KP,
  KS,
  H,
  { name: 'J', centre: 1.248, width: 0.163 },
  { name: 'Lp', centre: 3.776, width: 0.7 },
  { name: 'Br_gamma', centre: 2.1686, width: 0.0326 },
] as const;

/** Scales are in arcseconds a pixel. North is up when the rotator is at `northAt` degrees. */
const NARROW = { name: 'narrow', scale: 0.009952, northAt: 0.448 };
const MEDIUM = { name: 'medium', scale: 0.019829, northAt: 0.7 };
const WIDE = { name: 'wide', scale: 0.039686, northAt: 0.7 };

/** The settings of the instrument. Each setup of a night needs darks and flats of its own. */
export interface Setup {
  readonly filter: typeof KP;
  readonly camera: typeof NARROW;
  /** In seconds. */
  readonly integration: number;
  readonly coadds: number;
  /** The width and height of the part of the detector that is read, in pixels. */
  readonly size: number;
}

export type Setups = readonly [Setup, ...Setup[]];

/** The first two differ only in their filter, so they share their darks. */
export const TUTORIAL_SETUPS: Setups = [
  { filter: KP, camera: NARROW, integration: 10, coadds: 5, size: 1024 },
  { filter: H, camera: NARROW, integration: 10, coadds: 5, size: 1024 },
  { filter: KS, camera: WIDE, integration: 1, coadds: 1, size: 512 },
];

/** Both proprietary programs use it, so each has calibrations that would suit the other. */
export const PROPRIETARY_SETUPS: Setups = [
  { filter: KP, camera: WIDE, integration: 30, coadds: 1, size: 1024 },
];

export function randomSetup(random: Random): Setup {
  return {
    filter: random.pick(FILTERS),
    camera: random.pick([NARROW, NARROW, NARROW, MEDIUM, WIDE]),
    integration: random.pick([0.181, 0.5, 1, 2.8, 10, 30, 60]),
    coadds: random.pick([1, 1, 5, 10, 20]),
    size: random.pick([1024, 1024, 1024, 512, 256]),
  };
}

/** The settings of both filter wheels. */
export function filterWheels({ filter }: Setup): string {
  return `${filter.name} + clear`;
}

/** In arcseconds. */
export function fieldWidth({ camera, size }: Setup): number {
  return camera.scale * size;
}

/** A short integration has time for only one read at each end. */
export function readout({ integration }: Setup): { mode: number; reads: number; noise: number } {
  return integration < 2 ? { mode: 2, reads: 1, noise: 39 } : { mode: 3, reads: 16, noise: 15 };
}
