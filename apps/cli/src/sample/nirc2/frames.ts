import type { Night } from './nights';
import { offsetBy, pointAt, siderealTime, wrap, type Offset, type Pointing } from './pointing';
import { Random } from './random';
import { scheduleNight, type Sequence } from './schedule';
import { fieldWidth } from './setups';

/** The largest dither, as a part of the field's width. The target stays in view. */
const DITHER = 0.2;

export interface Frame extends Sequence {
  readonly night: Night;
  /** Counts from 1 each night. */
  readonly number: number;
  /** In milliseconds. */
  readonly time: number;
  /** Absent when the telescope reported nothing, as for some calibrations. */
  readonly pointing: Pointing | undefined;
  /** From the target to the pointing. */
  readonly dither: Offset;
}

/** The most that fit if each frame has a second, and so a name, of its own. */
export const MAX_FRAMES = 100_000_000;

/** A night's synthetic frames, which are the same whenever they are asked for. */
export function framesOf(night: Night): Frame[] {
  const random = Random.from(night.start / 1000);
  const frames: Frame[] = [];
  for (const { sequence, seconds } of scheduleNight(night, random)) {
    const isParked = !sequence.target && random.chance(0.7);
    for (const second of seconds) {
      const time = night.start + 1000 * second + 10 * random.whole(0, 99);
      frames.push(newFrame(sequence, night, frames.length + 1, time, isParked, random));
    }
  }
  return frames;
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
  const reach = DITHER * fieldWidth(sequence);
  const dither: Offset = target
    ? [random.between(-reach, reach), random.between(-reach, reach)]
    : [0, 0];
  const aim = target ? offsetBy(target, dither) : { ra: wrap(siderealTime(time) + 48), dec: 14 };
  return {
    ...sequence,
    night,
    number,
    time,
    dither,
    pointing: target || isParked ? pointAt(aim, time) : undefined,
  };
}
