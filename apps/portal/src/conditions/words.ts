// Filters on text. What a sign in them means can depend on the cells: a comma belongs to the text
// if a cell has it so, as in `Smith, J`, and else it parts the items of a list.

import type { ColumnInfo } from '../../contract';
import type { Cell } from '../service/tap';
import { cellText } from '../site/format';
import { atClock, isClock } from './clocks';
import { containing, fitting, isPattern, literally } from './patterns';
import { bareName, isNumberedName } from './spelling';
import { anyOf, type Test } from './test';
import { readTextTest } from './texts';

const BETWEEN_ITEMS = /[,;]| or /i;
const ANY_CASE = { keepsCase: false };

function itemsOf(text: string): string[] {
  const items = text
    .split(BETWEEN_ITEMS)
    .map((item) => item.trim())
    .filter(Boolean);
  return items.length > 0 ? items : [text];
}

export function equalTo(text: string, column: ColumnInfo, cells: readonly Cell[]): Test {
  return remarkingAbsence(readTextTest(column, '=', text), `No cell is “${text}”.`, cells);
}

/** What follows `=` without quotes. */
export function readEquality(text: string, column: ColumnInfo, cells: readonly Cell[]): Test {
  const items = cells.includes(text) ? [text] : itemsOf(text);
  return anyOf(
    items.map((item) =>
      isPattern(item) && !cells.includes(item)
        ? remarkingAbsence(fitting(item), `No cell fits “${item}”.`, cells)
        : equalTo(item, column, cells),
    ),
  );
}

/** A filter without a sign, which looks for its words anywhere in a cell. */
export function readWords(text: string, cells: readonly Cell[]): Test {
  if (isClock(text)) return atClock(text);
  const whole = containing(text);
  if (isNumberedName(text) && cells.some(whole.matches)) return readNumberedName(text, cells);
  if (cells.some(whole.matches)) {
    const test = anyOf([whole, asName(text)]);
    return { ...test, remark: remarkOnCase(text, cells) ?? remarkOnParts(text, test, cells) };
  }
  const items = itemsOf(text);
  const list = anyOf(
    items.map((item) => {
      if (isPattern(item))
        return remarkingAbsence(
          { ...fitting(item, ANY_CASE), remark: remarkOnCase(item, cells) },
          `No cell fits “${item}”.`,
          cells,
        );
      const remark = cells.some(containing(item).matches)
        ? `In a list, “${item}” finds no longer number. Write *${item}* for those.`
        : `No cell has “${item}”.`;
      return remarkingAbsence(
        { ...asName(item), remark: remarkOnCase(item, cells) },
        remark,
        cells,
      );
    }),
  );
  return { ...list, remark: list.remark ?? remarkOnParts(text, list, cells) };
}

/** `UGC 1201` is `UGC 01201`, and not `UGC 12019`. It begins a longer number only if no cell has its own. */
function readNumberedName(name: string, cells: readonly Cell[]): Test {
  const [exact, part] = [asName(name), containing(name)];
  if (!cells.some(exact.matches))
    return { ...part, remark: `No cell has “${name}” itself. These rows have a longer number.` };
  const remark = cells.some((cell) => part.matches(cell) && !exact.matches(cell))
    ? `Longer numbers are left out. Write *${name}* for those.`
    : (remarkOnCase(name, cells) ?? remarkOnParts(name, exact, cells));
  return { ...exact, remark };
}

/**
 * Finds a name whatever its spaces and padding. Its numbers count whole, so that `G2, G5` has G2 V,
 * and `M1, M2` lacks M10.
 */
function asName(name: string): Test {
  const squeezed = (text: string): string => text.toLowerCase().replace(/(?<!\d) | (?!\d)/g, '');
  const [wanted, bare] = [squeezed(name), bareName(name)];
  const [start, end] = [
    /^\d/.test(wanted) ? '(?<!\\d,?)0*' : '',
    /\d$/.test(wanted) ? '(?!,?\\d)' : '',
  ];
  const pattern = new RegExp(start + literally(wanted).replace(/(?<=[a-z])0*(?=\d)/g, '0*') + end);
  return {
    ...containing(name),
    matches: (cell) =>
      cell !== null &&
      (pattern.test(squeezed(cellText(cell))) || bareName(cellText(cell)) === bare),
  };
}

/** A text that no cell has was often meant as something else, such as `not dark`. */
function remarkingAbsence(test: Test, remark: string, cells: readonly Cell[]): Test {
  return cells.some(test.matches) ? test : { ...test, remark };
}

/** `SB` and `Sb` are different kinds of galaxy, and whoever typed capitals may mean only one. */
function remarkOnCase(text: string, cells: readonly Cell[]): string | undefined {
  if (text === text.toLowerCase() || text.includes('[')) return undefined;
  const pattern = isPattern(text) ? text : `*${text}*`;
  const [loose, exact] = [fitting(pattern, ANY_CASE), fitting(pattern)];
  const other =
    cells.some(exact.matches) && cells.find((cell) => loose.matches(cell) && !exact.matches(cell));
  return other
    ? `It also finds “${cellText(other)}”. With =${pattern}, letter case counts.`
    : undefined;
}

/** `E` is a kind of galaxy, and also a part of `E-S0`. */
function remarkOnParts(text: string, test: Test, cells: readonly Cell[]): string | undefined {
  const items = itemsOf(text).map(bareName);
  const found = [...new Set(cells.filter(test.matches).map(cellText))];
  const isItem = (cell: string): boolean => items.includes(bareName(cell));
  const [whole, other] = [found.filter(isItem), found.find((cell) => !isItem(cell))];
  return items.every((item) => whole.map(bareName).includes(item)) && other
    ? `It also finds “${other}”. With =${whole.join(', ')}, only whole cells count.`
    : undefined;
}
