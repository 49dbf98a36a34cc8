// A filter on text that has no sign before it, and so looks for its words anywhere in a cell.

import type { Cell } from '../service/tap';
import { cellText } from '../site/format';
import { atClock, isClock } from './clocks';
import { anyOf, type Test } from './test';
import { isNamed, madeOf } from './texts';

const BETWEEN_ITEMS = /,| or /i;

export function containing(text: string): Test {
  return madeOf(['', text, '']);
}

export function readWords(text: string, cells: readonly Cell[]): Test {
  if (isClock(text)) return atClock(text);
  const isPattern = /[*%]/.test(text) && /[^*%\s]/.test(text);
  const whole = containing(text);
  // A comma or an "or" belongs to the text if a cell has it so, as in `Smith, J`.
  const isList = BETWEEN_ITEMS.test(text) && !cells.some(whole.matches);
  const test = isList
    ? listing(text.split(BETWEEN_ITEMS))
    : anyOf([
        whole,
        isPattern ? madeOf(text.split(/[*%]/)) : { ...whole, matches: isNamed([text]) },
      ]);
  return {
    ...test,
    remark: isList ? undefined : remarkOnCase(isPattern ? text : `*${text}*`, cells),
  };
}

/** An item that ends in a digit is a whole name, so that `M1, M2` lacks M10. */
function listing(written: readonly string[]): Test {
  const items = written.map((item) => item.trim()).filter(Boolean);
  const words = items
    .filter((item) => /\D$/.test(item))
    .map((item) => madeOf(['', ...item.split(/[*%]/), '']));
  return anyOf([...words, { ...containing(''), matches: isNamed(items) }]);
}

/** `SB` and `Sb` are different kinds of galaxy, and whoever typed capitals may mean only one. */
function remarkOnCase(pattern: string, cells: readonly Cell[]): string | undefined {
  if (pattern === pattern.toLowerCase()) return undefined;
  const pieces = pattern.split(/[*%]/);
  const [loose, exact] = [madeOf(pieces), madeOf(pieces, { keepsCase: true })];
  const other =
    cells.some(exact.matches) && cells.find((cell) => loose.matches(cell) && !exact.matches(cell));
  return other
    ? `It also keeps “${cellText(other)}”. With =${pattern}, letter case counts.`
    : undefined;
}
