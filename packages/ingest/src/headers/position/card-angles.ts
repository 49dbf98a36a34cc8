import {
  degreesPer,
  POSITION_UNITS,
  unitsMentioned,
  type Axis,
  type PositionUnit,
} from '@almagest/sky';
import { readAngle } from '../../coordinates/angles';
import type { Keywords } from '../keywords';

/** Such as `(03:52:00.00 h)`. Cards are short, so it may be cut off. */
const REPEATED_VALUE = /(?<!\w)([+-]?\d{1,3}):(\d\d)?(?::(\d\d?(?:\.\d*)?)?)? ?(?:h|hours?|deg)?/i;

const CLOSE_DEGREES = 0.02;

/** The unit of a card's plain number, if its comment shows it. */
export function unitInComment(
  keywords: Keywords,
  keyword: string,
  axis: Axis,
): PositionUnit | undefined {
  const [comment, value] = [keywords.comment(keyword), keywords.number(keyword) ?? NaN];
  // Keck and ESO repeat the value in sexagesimal, and the unit beside that is not the value's own.
  const [repeated, whole = '', minutes, seconds] = REPEATED_VALUE.exec(comment) ?? [];
  const mentioned = unitsMentioned(comment.replace(repeated ?? '', ''));
  const shown = readAngle(`${whole}:${minutes ?? '00'}:${seconds ?? '00'}`, axis, 'degrees') ?? NaN;
  const lastDigit = degreesPer('hours', axis) * (minutes ? (seconds ? 0 : 1 / 60) : 1);
  const agreeing = POSITION_UNITS.find(
    (unit) => Math.abs(value * degreesPer(unit, axis) - shown) < lastDigit + CLOSE_DEGREES,
  );
  return agreeing ?? (mentioned.length === 1 ? mentioned[0] : undefined);
}

/** The right ascension that the sidereal time and the hour angle imply. It is good to a degree or two. */
export function rightAscensionByClock(keywords: Keywords): number | undefined {
  const hoursIn = (names: readonly string[]): number | undefined => {
    const text = names.map((name) => keywords.text(name)).find((value) => value?.includes(':'));
    return text === undefined ? undefined : readAngle(text, 'ra', 'hours');
  };
  const [sidereal, hourAngle] = [hoursIn(['LST', 'ST', 'SIDTIME', 'LSTHDR']), hoursIn(['HA'])];
  return sidereal === undefined || hourAngle === undefined ? undefined : sidereal - hourAngle;
}
