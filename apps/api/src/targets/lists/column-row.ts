// Reads a row by the columns that its header names, or that the user chose.

import { isNullWord } from '@almagest/formats';
import { readCoordinates, readPosition, type WrittenPosition } from '@almagest/sky';
import { isMeasured, kindOf, refuseSouth, refuseStrayNumber } from './angle-cells';
import { isPrefix } from './angle-runs';
import {
  frameAfter,
  frameAround,
  isClassicYear,
  OLD_FRAME,
  readEquinox,
  SKY_PLANE,
} from './frame-cells';
import type { RowConventions } from './free-row';
import { guessPosition } from './guess';
import type { Header } from './header';
import { LineError } from './line-error';
import { withoutRemark } from './remarks';
import type { Cut } from './rows';
import { named, placed, type Target } from './target';

const SYSTEM_COLUMN = /^(frame|system|radesys|coord\w*( system)?)$/i;

/** Places count from 0. */
export interface Columns {
  readonly label: number | undefined;
  /** As in a `Header`. None, if the labels are names to look up. */
  readonly position: readonly number[];
}

/** The cells of a row as columns. Where spaces separate them, the words of a label become one. */
export function cellsOf(cut: Cut, header: Header | undefined): readonly string[] {
  const { cells, separator } = cut;
  if (separator === '\t' && header && cells.length > header.names.length) {
    // Some people line columns up with several tabs.
    const filled = cells.filter(Boolean);
    if (filled.length === header.names.length) return filled;
  }
  if (separator !== ' ') return cells;
  const [start, end] = header ? labelWords(cells, header) : [0, guessPosition(cut) ?? cells.length];
  if (end - start < 2 || (!header && kindOf(cells[0]))) return cells;
  return [...cells.slice(0, start), cells.slice(start, end).join(' '), ...cells.slice(end)];
}

function labelWords(words: readonly string[], { names, label = 0 }: Header): [number, number] {
  const surplus = words.length - names.length;
  const isLast = label === names.length - 1;
  const measured = words.findIndex((word, place) => place > label && isMeasured(word));
  const next = guessPosition({ separator: ' ', cells: words }) ?? 0;
  const end = label + 1 + surplus;
  // A name's own number can have decimals, but only if the position follows it at once.
  return [label, isLast || measured < 0 || next === end ? end : Math.min(end, measured)];
}

/** Undefined for a row that does not have these columns, and must be read by itself. */
export function readColumnRow(
  cut: Cut,
  { label, position }: Columns,
  header: Header | undefined,
  conventions: RowConventions,
): Target | undefined {
  const cells = cellsOf(cut, header);
  const labelText = label === undefined ? '' : (cells[label] ?? '');
  const title = label === undefined ? undefined : header?.names[label];
  const width = cells.findLastIndex(Boolean) + 1;
  if (position.length === 0)
    return cut.separator !== ' ' && header?.names.length === 1 && width > 1
      ? undefined
      : byName(labelText || (cells.find(Boolean) ?? ''), title);
  const isShort = cut.separator === ' ' && cells.length < (header?.names.length ?? 0);
  const texts = position.map((place) => cells[place] ?? '');
  // The words of a name, or of a broken position, can happen to fill the columns.
  const doubts = [cells !== cut.cells, !texts.some(isMeasured), guessPosition(cut) === undefined];
  const isForced = cut.separator === ' ' && doubts.filter(Boolean).length > 1;
  const isShifted = cut.separator === ' ' && isNumberOfName(cells, position[0] ?? 0);
  if (isShort || isForced || isShifted || position.some((place) => place >= cells.length)) {
    if (header && cut.separator !== ' ' && kindOf(labelText) === 'integer')
      throw new LineError('One of its coordinates is missing.');
    return undefined;
  }
  if (texts.every(isNullWord)) return byName(labelText, title);

  if (header && width > header.names.length && !texts.every(isMeasured) && texts.length === 2)
    throw new LineError(
      `It has ${width} values, and the header has ${header.names.length} names. A value with a comma needs quotes.`,
    );
  if (cells !== cut.cells && cut.separator === ' ') refuseStrayNumber(labelText.split(' '));
  const end = Math.max(...position) + 1;
  if (!header?.names[end]) refuseSouth(texts.at(-1), cells[end]);
  const frame = conventions.isFrameChosen
    ? undefined
    : frameOfRow({ ...cut, cells }, position, header);
  const written = positionIn(texts, { ...conventions, frame: frame ?? conventions.frame });
  return placed(labelText || texts.join(' '), written);
}

/** `Terzan 5 267.020 -24.779` fills four columns if its last value is missing. */
function isNumberOfName(cells: readonly string[], place: number): boolean {
  const [own, ...next] = cells.slice(place, place + 3);
  return kindOf(own) === 'integer' && next.filter((cell) => /\.\d{3}/.test(cell)).length === 2;
}

function byName(label: string, title: string | undefined): Target {
  if (kindOf(label) === 'integer' && isPrefix(title)) return named(`${title} ${label}`);
  if (kindOf(label)) throw new LineError('It has no position, and a number is no name to look up.');
  return withoutRemark(named(label));
}

function frameOfRow(
  { cells, separator }: Cut,
  position: readonly number[],
  header: Header | undefined,
): string | undefined {
  const [start, end] = [Math.min(...position), Math.max(...position) + 1];
  const isStarlist = separator === ' ' && kindOf(cells[position[0] ?? 0]) === 'sexagesimal';
  if (!header) return frameAround(cells, start, end - start, isStarlist);
  if (header.frame) return undefined;
  const system = cells[header.names.findIndex((name) => SYSTEM_COLUMN.test(name))] ?? '';
  if (SKY_PLANE.test(system)) return readEquinox(system);
  const place = header.equinox ?? cells.findIndex((cell) => OLD_FRAME.test(cell));
  if (place < 0)
    return end < header.names.length ? undefined : frameAfter(cells.slice(end), isStarlist);
  const cell = cells[place] ?? '';
  const isEpoch = header.names[place]?.toLowerCase() === 'epoch' && !isClassicYear(cell);
  return isNullWord(cell) || isEpoch ? undefined : readEquinox(cell);
}

function positionIn(texts: readonly string[], conventions: RowConventions): WrittenPosition {
  const [first = '', second = ''] = texts;
  if (texts.length === 2) return readCoordinates(first, second, conventions);
  if (texts.length === 1) {
    const written = readPosition(first, conventions);
    if (!written) throw new LineError(`“${first.slice(0, 40)}” is not a position.`);
    return written;
  }
  // Hours and their parts, perhaps a sign, and then degrees and their parts.
  const signed = texts.findIndex((text) => /^[+−-]/.test(text));
  const half = signed > 0 ? signed : Math.floor(texts.length / 2);
  const [ra, dec] = [texts.slice(0, half), texts.slice(half)];
  return readCoordinates(ra.join(' '), dec.join(' '), { frame: conventions.frame });
}
