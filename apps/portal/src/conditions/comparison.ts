import type { ColumnInfo } from '../../contract';
import { isNumeric, isTime } from '../site/format';
import { fullCircleOf, sizeOf } from './angles';
import { readNumberTest } from './numbers';
import { comparing, not, textLiteral, type Sign, type Test } from './test';
import { readTextTest } from './texts';
import { readJulianTest, readTimeTest } from './times';

const TRUTHS: readonly (readonly [RegExp, string])[] = [
  [/^(t|true|y|yes|1)$/i, 'true'],
  [/^(f|false|n|no|0)$/i, 'false'],
];

/** The one reader of a typed value, for the form and the grid. Throws what is wrong with it. */
export function readComparison(column: ColumnInfo, sign: Sign | '<>', written: string): Test {
  const { name, type, julianOrigin } = column;
  const typed = written.trim();
  if (sign === '<>') return not(readComparison(column, '=', typed));
  if (type === 'text') return readTextTest(column, sign, typed);
  if (isTime(column)) return readTimeTest(column, sign, typed);
  if (julianOrigin !== undefined) return readJulianTest(column, sign, typed);
  if (isNumeric(column)) {
    const isBelowZero = fullCircleOf(column) !== undefined && sizeOf(column, typed) < 0;
    const remark = `${name} is compared as it is stored, which is seldom below zero. A range such as -10..10 passes through zero.`;
    return { ...readNumberTest(column, sign, typed), ...(isBelowZero && { remark }) };
  }
  if (type !== 'boolean')
    throw new Error(`${name} has several values in each row, so it cannot be compared with one.`);
  const [, truth] = TRUTHS.find(([spellings]) => spellings.test(typed)) ?? [];
  if (!truth || sign !== '=') throw new Error(`${name} can only equal true or false.`);
  return comparing(sign, truth, textLiteral(truth), String);
}
