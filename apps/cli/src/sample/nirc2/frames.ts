import { planNights, type Night } from './nights';
import {
  pointAt,
  sexagesimal,
  siderealTime,
  signedSexagesimal,
  wrap,
  type Pointing,
  type SkyPosition,
} from './pointing';
import type { Random } from './random';

/** Calibrations begin at 03:00 UT, it is dark from 05:10, and the night ends at 15:30. */
const [FIRST_SECOND, DARK_SECOND, LAST_SECOND] = [10_800, 18_600, 55_800];
const CALIBRATION_SHARE = 0.18;

/** Wavelengths are in microns, and scales in arcseconds a pixel. */
const FILTERS = [
  { name: 'Kp', centre: 2.124, width: 0.351 },
  { name: 'Ks', centre: 2.146, width: 0.311 },
  { name: 'H', centre: 1.633, width: 0.296 },
  { name: 'J', centre: 1.248, width: 0.163 },
  { name: 'Lp', centre: 3.776, width: 0.7 },
  { name: 'Br_gamma', centre: 2.1686, width: 0.0326 },
] as const;

const NARROW = { name: 'narrow', scale: 0.009952 };
const CAMERAS = [
  NARROW,
  NARROW,
  NARROW,
  { name: 'medium', scale: 0.019829 },
  { name: 'wide', scale: 0.039686 },
] as const;

/** Frames that share a target and the instrument's settings. */
export interface Sequence {
  readonly kind: 'object' | 'dark' | 'flatlamp' | 'flatlampoff';
  readonly name: string;
  readonly target: SkyPosition | undefined;
  readonly filter: (typeof FILTERS)[number];
  readonly camera: (typeof CAMERAS)[number];
  readonly integration: number;
  readonly coadds: number;
  readonly size: number;
}

export interface Frame extends Sequence {
  readonly night: Night;
  /** Counts from 1 each night. */
  readonly number: number;
  /** In milliseconds. */
  readonly time: number;
  /** Absent when the telescope reported nothing, as for some calibrations. */
  readonly pointing: Pointing | undefined;
  /** In arcseconds. */
  readonly dither: readonly [east: number, north: number];
}

/** The most that fit if each frame has a second, and so a name, of its own. */
export const MAX_FRAMES = 100_000_000;

/** Synthetic frames, a night at a time. */
export function* generateFrames(count: number, random: Random): Generator<Frame[]> {
  for (const night of planNights(count, random)) {
    const calibrations = Math.ceil(night.frames * CALIBRATION_SHARE);
    const frames: Frame[] = [];
    const waiting = [...night.firstTargets];
    while (frames.length < night.frames) {
      const calibrating = frames.length < calibrations;
      const [first, end] = calibrating ? [0, calibrations] : [calibrations, night.frames];
      const [from, to] = calibrating ? [FIRST_SECOND, DARK_SECOND] : [DARK_SECOND, LAST_SECOND];
      const step = (to - from) / (end - first);
      // A target is followed for an hour at most, so that it stays high in the sky.
      const length = Math.min(
        end - frames.length,
        random.whole(4, 30),
        Math.ceil((waiting.length > 0 ? 1200 : 3600) / step),
      );
      const secondOf = (index: number): number => Math.floor(from + (index - first) * step);

      const start = night.start + 1000 * secondOf(frames.length);
      const sequence = newSequence(
        calibrating ? undefined : (waiting.shift() ?? targetOverhead(start, random)),
        step,
        random,
      );
      const isParked = !sequence.target && random.chance(0.7);
      for (let i = 0; i < length; i++) {
        const time = night.start + 1000 * secondOf(frames.length) + 10 * random.whole(0, 99);
        frames.push(newFrame(sequence, night, frames.length + 1, time, isParked, random));
      }
    }
    yield frames;
  }
}

function targetOverhead(time: number, random: Random): SkyPosition {
  return { ra: wrap(siderealTime(time) + random.between(-25, 35)), dec: random.between(-30, 68) };
}

function newSequence(target: SkyPosition | undefined, seconds: number, random: Random): Sequence {
  const kind = target ? 'object' : random.pick(['dark', 'flatlamp', 'flatlampoff'] as const);
  const coadds = random.pick([1, 1, 5, 10, 20]);
  const digits = (text: string, count: number): string => text.replaceAll(':', '').slice(0, count);
  return {
    kind,
    name: target
      ? `SYN J${digits(sexagesimal(target.ra / 15), 4)}${digits(signedSexagesimal(target.dec), 5)}`
      : kind === 'dark'
        ? 'dark'
        : 'dome flat',
    target,
    filter: random.pick(FILTERS),
    camera: random.pick(CAMERAS),
    integration: Math.min(
      random.pick([0.181, 0.5, 1, 2.8, 10, 30, 60]),
      Math.ceil((800 * seconds) / coadds) / 1000,
    ),
    coadds,
    size: random.pick([1024, 1024, 1024, 512, 256]),
  };
}

function newFrame(
  sequence: Sequence,
  night: Night,
  number: number,
  time: number,
  isParked: boolean,
  random: Random,
): Frame {
  const { target } = sequence;
  const dither: Frame['dither'] = target ? [random.between(-3, 3), random.between(-3, 3)] : [0, 0];
  const aim = target
    ? {
        ra: wrap(target.ra + dither[0] / 3600 / Math.cos((target.dec * Math.PI) / 180)),
        dec: target.dec + dither[1] / 3600,
      }
    : { ra: wrap(siderealTime(time) + 48), dec: 14 };
  return {
    ...sequence,
    night,
    number,
    time,
    dither,
    pointing: target || isParked ? pointAt(aim, time) : undefined,
  };
}
