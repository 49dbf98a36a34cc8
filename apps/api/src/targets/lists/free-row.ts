// Reads a row by what it shows itself, as in a list that somebody typed.

import {
  PositionError,
  readCoordinates,
  readPosition,
  withoutErrors,
  type Conventions,
} from '@almagest/sky';
import { isMeasured, isSigned, kindOf, refuseSouth, refuseStrayNumber } from './angle-cells';
import { withAnglesJoined } from './angle-runs';
import { mayBeTimes, withoutTimes } from './moments';
import { findFrameBefore, frameAround } from './frame-cells';
import { guessPosition } from './guess';
import { shapeOf, type Outline } from './outline';
import { LineError } from './line-error';
import { MAGNITUDE, withoutRemark } from './remarks';
import { cutRow, wordsOf, type Cut } from './rows';
import { named, placed, tidyLabel, type Target } from './target';

export interface RowConventions extends Conventions {
  /** The user chose the frame, so words beside a position do not count. */
  readonly isFrameChosen: boolean;
}

const SEVERAL_NAMES = 'It seems to have several names. Write one target on each line.';

/** A label, and then a position that begins with a bracket or names its coordinates. */
const BEFORE_MARKED = /^(.{1,200}?)[\s,;:]{1,50}((?:\(|(?:ra|l|α) ?[=:]).*)$/i;

/** As in a telescope's schedule: `source 'HD 1' ra 00:03:27 dec 55:33:03 exposure 8,16`. */
const AMONG_KEYWORDS =
  /^(.{1,200}?)\bra (\d[\d:.]*) +dec ([+-]?\d[\d:.]*)(?: |$)(?![\d ]*\d(?: |$))/i;

export function readFreeRow(
  written: string,
  { header, separator, places, example }: Outline,
  conventions: RowConventions,
): Target {
  const text = withoutTimes(withoutErrors(written));
  const cut = cutRow(text, separator);
  const filled = cut.cells.filter(Boolean);
  if (filled.length === 1 && /^\d{1,8}$/.test(filled.join()))
    throw new LineError('A number alone is no target. Add its catalogue, as in HIP 32349.');
  const hasLabel = filled.slice(0, 3).map(kindOf).join() === 'integer,sexagesimal,sexagesimal';
  const isWhole = (cut.separator === ' ' && !hasLabel) || filled.length <= 2;
  const alone = cut.separator === ' ' ? text.replace(/\s#\s.*/, '') : filled.join(', ');
  const ways = [
    () => byKeywords(text, conventions),
    () => (isWhole ? asPosition(alone, conventions) : undefined),
    () =>
      cut.separator === ' ' ? inWords(cut.cells, conventions) : inCells(cut, places, conventions),
    () => (isWhole ? undefined : asPosition(text, conventions)),
    () => afterLabel(BEFORE_MARKED.exec(text)?.slice(1) ?? [], conventions),
    () => (cut.separator === ' ' ? undefined : afterLabel(filled, conventions)),
    () => (cut.separator === ' ' ? undefined : inWords(wordsOf(filled.join(' ')), conventions)),
  ];
  // A text that is no position as a whole may still hold one. Once cells are taken for coordinates, their fault stands.
  let doubt: PositionError | undefined;
  for (const way of ways) {
    const outcome = way();
    if (outcome instanceof PositionError) doubt ??= outcome;
    else if (outcome) return outcome;
  }
  if (doubt) throw doubt;
  // Where all lines have a second column, a note says that only the first is looked up.
  const hasColumns = !header && example?.separator === cut.separator && places.size === 0;
  if (cut.separator !== ' ' && !hasColumns && filled.slice(1).some((cell) => /^\p{Lu}/u.test(cell)))
    throw new LineError(SEVERAL_NAMES);
  return asName(
    cut.separator === ' ' ? [filled.length === 1 ? filled.join() : alone] : filled,
    filled,
  );
}

function byKeywords(text: string, conventions: RowConventions): Target | undefined {
  const [whole, before = '', ra = '', dec = ''] = AMONG_KEYWORDS.exec(text) ?? [];
  if (whole === undefined || /\b(epoch|equinox|frame|B1950|FK4)\b/i.test(text)) return undefined;
  const label = /(['"])(.+)\1/.exec(before)?.[2] ?? before;
  return placed(label, readCoordinates(ra, dec, conventions));
}

function asPosition(text: string, conventions: Conventions): Target | PositionError | undefined {
  try {
    const target = named(text, conventions);
    return target.position && target;
  } catch (error) {
    if (error instanceof PositionError) return error;
    throw error;
  }
}

function afterLabel(
  [label, text]: readonly string[],
  conventions: Conventions,
): Target | PositionError | undefined {
  if (label === undefined || text === undefined || kindOf(text)) return undefined;
  const found = asPosition(text, conventions);
  if (!found || found instanceof PositionError) return found;
  return { ...found, label: tidyLabel(label), name: undefined };
}

function inCells(
  cut: Cut,
  places: Outline['places'],
  conventions: RowConventions,
): Target | undefined {
  const cells = withAnglesJoined(cut.cells);
  const own = guessPosition({ ...cut, cells });
  // Rows of one shape have their position in the same columns, also where a number looks odd.
  const usual = cells.length === cut.cells.length ? places.get(shapeOf(cut)) : undefined;
  const isOdd = usual !== undefined && cells.slice(usual, usual + 2).some((cell) => kindOf(cell));
  const place = isOdd && cut.separator !== ' ' ? usual : own;
  if (place === undefined) return undefined;
  const stated = findFrameBefore(cells, place);
  const before = cells.slice(0, place).filter((cell, other) => cell && other !== stated);
  const label = before.find((cell) => !kindOf(cell)) ?? before[0];
  return at(place, cells, label, false, conventions);
}

function inWords(words: readonly string[], conventions: RowConventions): Target | undefined {
  const place = guessPosition({ separator: ' ', cells: words });
  if (place === undefined) return undefined;
  const stated = findFrameBefore(words, place);
  const before = words.slice(0, place).filter((_, other) => other !== stated);
  refuseStrayNumber(before);
  const label = before.join(' ').replace(/[:,]$/, '') || undefined;
  const isStarlist = kindOf(words[place]) === 'sexagesimal';
  const read = (): Target => at(place, words, label, isStarlist, conventions);
  const [ra, dec] = words.slice(place);
  // "OJ 287 0.306" is a name and a redshift, if that name is known.
  if (label && !/\d/.test(label) && kindOf(ra) === 'integer' && kindOf(dec) === 'decimal') {
    const name = tidyLabel(`${label} ${ra}`);
    return Number(ra) <= 360 ? { ...read(), name } : { label: name, name };
  }
  if (!label || isMeasured(ra) || isMeasured(dec) || isSigned(dec)) return read();
  // "Field 10 20" has a position, and "Melotte 20 25" is a name.
  const name = tidyLabel(words.join(' '));
  return Number(ra) <= 360 && Number(dec) <= 90 ? { ...read(), name } : undefined;
}

function at(
  place: number,
  cells: readonly string[],
  label: string | undefined,
  isStarlist: boolean,
  conventions: RowConventions,
): Target {
  const [ra = '', dec = '', ...after] = cells.slice(place);
  if (isSigned(ra) && !isSigned(dec) && kindOf(ra) === 'sexagesimal')
    throw new LineError('Its declination seems to come first. Choose the columns.');
  if (/\d:\d\d:\d\d.*\s[+-]?\d+:\d\d/.test(label ?? ''))
    throw new LineError('It seems to hold two positions. Choose the columns.');
  refuseSouth(dec, after[0]);
  const frame = conventions.isFrameChosen ? undefined : frameAround(cells, place, 2, isStarlist);
  const written = readCoordinates(ra, dec, { ...conventions, frame: frame ?? conventions.frame });
  const words = after.filter(
    (cell) => cell && !/=|^\(?([BJ]\d{4}|fk[45]|icrs|galactic|ecliptic)/i.test(cell),
  );
  const trailing = words[0] !== undefined && !kindOf(words[0]) ? words.join(' ') : undefined;
  const target = placed(label ?? trailing ?? `${ra} ${dec}`, written);
  // A name that is known counts before such a position.
  return (label ?? trailing) && mayBeTimes(ra, dec) ? { ...target, name: target.label } : target;
}

/** A name may have remarks beside it, but no numbers that were meant as its position. */
function asName([name = '', ...others]: readonly string[], cells: readonly string[]): Target {
  if (/\S \d\d \d\d \d\d\S{0,9} [+−-]\d\d \d\d/.test(name))
    throw new LineError('It does not show where its position begins. Put a comma after the label.');
  if (others.some((cell) => /^(?!prio|rank|night)\p{L}+ ?\d+$/iu.test(cell)))
    throw new LineError(SEVERAL_NAMES);
  const words = MAGNITUDE.test(name) ? cells.slice(0, -1) : cells;
  const hasNumbers =
    others.some((cell) => /^[+−-]?\d/.test(cell)) || (cells.length > 2 && words.some(isMeasured));
  if (hasNumbers && !readPosition(name))
    throw new LineError('It has numbers, but no RA and Dec side by side that can be told apart.');
  return withoutRemark(named(name));
}
