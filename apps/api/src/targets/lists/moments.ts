// A night's plan or an ephemeris has dates and times of day, which look like coordinates.

import { isMeasured, isSigned, kindOf } from './angle-cells';

const CLOCK = String.raw`[0-2]?\d:[0-5]\d(?::[0-5]\d(?:\.\d+)?)?`;
const ZONED = String.raw`${CLOCK}(?: ?(?:[ap]m|UTC?))?`;
const GAP = String.raw`[\s,;|]{1,50}(?:[-–—]\s+)?`;
/** Such as `M13`, `47 Tuc` or `3C 273`, but no declination such as `47 deg`, `S 12` or `Dec 12`. */
export const NAME = String.raw`(?![NS] ?\d|dec?l?\b|δ|\d+ ?(?:d|deg[a-z]*|[NS])(?!\p{L}))(?:\d+ ?)?\p{L}`;

const SPAN = /(?<![\d:.+-])\d\d?(:\d\d[-–]|(:\d\d)? [-–] )\d\d?:\d\d(?![\d:.])/;
const BEFORE_NAME = new RegExp(String.raw`^\s*${ZONED}${GAP}(?=${NAME})`, 'iu');
const AFTER_NAME = new RegExp(String.raw`(?<=^\s*${NAME}[^:.]{0,60}?)${GAP}${ZONED}\s*$`, 'iu');

/** Without a span such as `5:15 - 5:45`, and without a time beside a name. */
export function withoutTimes(line: string): string {
  const text = line.replace(SPAN, '').replace(BEFORE_NAME, '');
  // With seconds, it is more likely the half of a position.
  return text.length < 200 && !/:.*:/.test(text) ? text.replace(AFTER_NAME, '') : text;
}

/** `22:00 23:00` may be a coarse position, or the start and the end of a visit. */
export function mayBeTimes(...cells: readonly string[]): boolean {
  return cells.every((cell) => /^([01]?\d|2[0-4]):[0-5]\d$/.test(cell));
}

const DATE = /^\d{4}[-/](\d\d|[a-z]{3})[-/]\d\d$/i;
const WHOLE_CLOCK = new RegExp(`^${CLOCK}$`);

const JULIAN_DATE = /^(24)?\d{5}\.\d+$/;
const DATE_IN_PARTS = /^(19|20)\d\d [01]\d [0-3]\d(\.\d+)?$/;

/** Whether a cell is a part of a date or a time, as the whole position after it shows. */
export function isOfMoment(cells: readonly string[], place: number): boolean {
  if (place < 3 && cells.length >= 5 && DATE_IN_PARTS.test(cells.slice(0, 3).join(' ')))
    return true;
  return JULIAN_DATE.test(cells[place] ?? '')
    ? isMeasured(cells[place + 1]) && isMeasured(cells[place + 2])
    : isClockBeforePosition(cells, place);
}

function isClockBeforePosition(cells: readonly string[], place: number): boolean {
  const [own = '', ra = '', dec = ''] = cells.slice(place, place + 3);
  if (!WHOLE_CLOCK.test(own) || isSigned(ra) || !isMeasured(ra) || kindOf(ra) !== kindOf(dec))
    return false;
  const isFine = (cell: string): boolean => /\d[ :]\d\d[ :]\d|\.\d{3}/.test(cell);
  const isShort = own.length <= 'hh:mm'.length;
  if (isShort && isFine(ra) && isFine(dec)) return true;
  if (kindOf(dec) === 'sexagesimal') return isSigned(dec);
  return DATE.test(cells[place - 1] ?? '') && (isSigned(dec) || isFine(dec));
}
