import { TUTORIAL_FIELD, type Night, type Target } from './nights';
import { offsetBetween, sexagesimal, siderealTime, signedSexagesimal, wrap } from './pointing';
import type { Random } from './random';
import type { Setup, Setups } from './setups';

/** Calibrations begin at 03:00 UT, it is dark from 05:10, and the night ends at 15:30. */
const [FIRST_SECOND, DARK_SECOND, LAST_SECOND] = [10_800, 18_600, 55_800];

/** The parts of a night's frames that are calibrations before it, and darks after it. */
const [AFTERNOON_SHARE, MORNING_SHARE] = [0.18, 0.06];

/** Three each of darks, flats with the lamp on, and flats with it off. */
const CALIBRATIONS_A_SETUP = 9;
const FLAT_EXPOSURE = { integration: 5, coadds: 1 };

/** The rotator's angle, in degrees, that observers ask for to have north up. */
export const INSTRUMENT_ANGLE = 0.7;

/** Frames that share a target and the instrument's settings. */
export interface Sequence extends Setup {
  readonly kind: 'object' | 'dark' | 'flatlamp' | 'flatlampoff';
  readonly name: string;
  readonly target: Target | undefined;
  /** In degrees. */
  readonly rotator: number;
}

export interface ScheduledSequence {
  readonly sequence: Sequence;
  /** When each of its frames begins, in seconds after 00:00 UT. */
  readonly seconds: readonly number[];
}

/** Calibrations in the afternoon, then the targets, and more darks in the morning. */
export function scheduleNight(night: Night, random: Random): ScheduledSequence[] {
  const afternoon = spread(Math.ceil(night.frames * AFTERNOON_SHARE), FIRST_SECOND, DARK_SECOND);
  const onSky = spread(night.frames - afternoon.length, DARK_SECOND, LAST_SECOND);
  const morning = onSky.splice(onSky.length - Math.round(night.frames * MORNING_SHARE));

  const [first, ...others] = night.setups;
  const roomForOthers = Math.max(0, Math.floor(afternoon.length / CALIBRATIONS_A_SETUP) - 1);
  const setups: Setups = [first, ...others.slice(0, roomForOthers)];
  const darks = setups.map((setup) => calibration('dark', setup));
  const flats = setups.flatMap((setup) => [
    calibration('flatlamp', { ...setup, ...FLAT_EXPOSURE }),
    calibration('flatlampoff', { ...setup, ...FLAT_EXPOSURE }),
  ]);
  const secondsAFrame = Math.min(
    (DARK_SECOND - FIRST_SECOND) / afternoon.length,
    (LAST_SECOND - DARK_SECOND) / (onSky.length + morning.length),
  );
  return [
    ...shareOut(afternoon, night.lacks === 'flats' ? darks : [...darks, ...flats]),
    ...observe(night, setups, onSky, random),
    ...shareOut(morning, darks),
  ].map(({ sequence, seconds }) => ({ sequence: shortened(sequence, secondsAFrame), seconds }));
}

function spread(count: number, from: number, to: number): number[] {
  const step = (to - from) / count;
  return Array.from({ length: count }, (_, index) => Math.floor(from + index * step));
}

function shareOut(seconds: readonly number[], sequences: Sequence[]): ScheduledSequence[] {
  const startOf = (index: number): number => Math.ceil((index * seconds.length) / sequences.length);
  return sequences.map((sequence, index) => ({
    sequence,
    seconds: seconds.slice(startOf(index), startOf(index + 1)),
  }));
}

/** In a very large sample, an exposure would otherwise last into the next one. */
function shortened(sequence: Sequence, secondsAFrame: number): Sequence {
  const longest = Math.ceil((800 * secondsAFrame) / sequence.coadds) / 1000;
  return { ...sequence, integration: Math.min(sequence.integration, longest) };
}

function calibration(kind: Sequence['kind'], setup: Setup): Sequence {
  const name = kind === 'dark' ? 'dark' : 'dome flat';
  return { ...setup, kind, name, target: undefined, rotator: INSTRUMENT_ANGLE };
}

function observe(
  night: Night,
  setups: Setups,
  seconds: readonly number[],
  random: Random,
): ScheduledSequence[] {
  const scheduled: ScheduledSequence[] = [];
  const [waiting, left] = [[...night.targets], [...seconds]];
  for (let start = left[0]; start !== undefined; start = left[0]) {
    const planned = (waiting[0]?.notBefore ?? 0) <= start ? waiting.shift() : undefined;
    const target = planned ?? targetOverhead(night.start + 1000 * start, random);
    // A target is followed for an hour at most, so that it stays high in the sky.
    const end = start + (planned ? 1200 : 3600);
    const fitting = left.slice(0, random.whole(4, 30)).filter((second) => second < end);
    left.splice(0, fitting.length);

    const setup = setups[target.isReduced ? 0 : scheduled.length % setups.length] ?? setups[0];
    const hasNoDarks = night.lacks === 'darks' && left.length === 0;
    const sequence: Sequence = {
      ...setup,
      coadds: hasNoDarks ? setup.coadds + 1 : setup.coadds,
      kind: 'object',
      name: target.name ?? nameAfterPosition(target),
      target,
      rotator: INSTRUMENT_ANGLE + (target.positionAngle ?? random.pick([0, 0, 0, 30, 90, 215])),
    };
    scheduled.push({ sequence, seconds: fitting });
  }
  return scheduled;
}

/** It keeps out of the tutorial's field, so that all frames that are found there have files. */
function targetOverhead(time: number, random: Random): Target {
  const target = {
    ra: wrap(siderealTime(time) + random.between(-25, 35)),
    dec: random.between(-30, 68),
  };
  const isInField = Math.hypot(...offsetBetween(TUTORIAL_FIELD, target)) < 3600;
  return isInField ? targetOverhead(time, random) : target;
}

function nameAfterPosition({ ra, dec }: Target): string {
  const digits = (text: string, count: number): string => text.replaceAll(':', '').slice(0, count);
  return `SYN J${digits(sexagesimal(ra / 15), 4)}${digits(signedSexagesimal(dec), 5)}`;
}
