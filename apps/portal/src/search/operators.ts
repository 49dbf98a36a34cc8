import type { ColumnInfo } from '../../contract';
import { readComparison } from '../conditions/comparison';
import { containing, fitting, madeOf } from '../conditions/patterns';
import { endsOf, readRange } from '../conditions/ranges';
import { isNumberedName } from '../conditions/spelling';
import { anyOf, IS_NOT_NULL, IS_NULL, not, type Sign, type Test } from '../conditions/test';
import type { Condition } from './search';

interface Operator {
  readonly label: string;
  readonly needs: 'nothing' | 'value' | 'text';
  /** Throws what is wrong with the value. */
  readonly read: (column: ColumnInfo, value: string) => Test;
}

function comparing(sign: Sign | '<>', label: string = sign): [string, Operator] {
  return [
    sign,
    { label, needs: 'value', read: (column, value) => readComparison(column, sign, value) },
  ];
}

function onText(label: string, test: (text: string) => Test): Operator {
  return {
    label,
    needs: 'text',
    read({ name, type }, value) {
      if (type !== 'text') throw new Error(`“${label}” is a test for text, which ${name} is not.`);
      const text = value.trim();
      const remark =
        'This goes letter by letter: it counts longer numbers too, and misses one with other spaces or zeros.';
      return { ...test(text), ...(isNumberedName(text) && { remark }) };
    },
  };
}

export function takesList(operator: string): boolean {
  return operator === 'in' || operator === 'out';
}

/** A value that holds a comma goes between double quotes. */
export function inList(value: string): string {
  return value.includes(',') ? `"${value}"` : value;
}

function itemsOf(list: string): string[] {
  return list.match(/\s*"[^"]*"\s*(?=,|$)|[^,]+/g) ?? [];
}

/** Neighbours in a list that may be one value whose quotes were forgotten, such as `2,1`. */
export function pairsIn(list: string): string[] {
  return itemsOf(list)
    .flatMap((item, place, items) => (place > 0 ? `${items[place - 1]},${item}`.trim() : []))
    .filter((pair) => !pair.includes('"'));
}

function readList(column: ColumnInfo, list: string): Test {
  const values = itemsOf(list)
    .map((value) => value.trim().replace(/^"(.*)"$/, '$1'))
    .filter(Boolean);
  if (values.length === 0) throw new Error(`The list for ${column.name} has no value.`);
  return anyOf(values.map((value) => readComparison(column, '=', value)));
}

function readBetween(column: ColumnInfo, range: string): Test {
  const [low = '', high, more] = endsOf(range.trim());
  if (high === undefined || more !== undefined)
    throw new Error(`Write the range of ${column.name} like 1..2.`);
  return readRange(low, high, column);
}

/** A value that is typed like a filter, as `<8` or `1..2`, chooses its own test. */
export function withValue(
  condition: Condition,
  value: string,
  column: ColumnInfo | undefined,
): Condition {
  if (column?.type === 'text') return { ...condition, value };
  const [, sign, rest = ''] = /^\s*([<>]=?)\s*([^=>\s].*)$/.exec(value) ?? [];
  if (sign) return { ...condition, operator: sign, value: rest };
  return { ...condition, value, ...(value.includes('..') && { operator: 'range' }) };
}

export const OPERATORS = new Map<string, Operator>([
  comparing('='),
  comparing('<>', '≠'),
  comparing('<'),
  comparing('<=', '≤'),
  comparing('>'),
  comparing('>=', '≥'),
  ['range', { label: 'is in the range', needs: 'value', read: readBetween }],
  ['contains', onText('contains, in any case', containing)],
  ['lacks', onText('does not contain, in any case', (text) => not(containing(text)))],
  ['starts', onText('starts with, in any case', (text) => madeOf([text, '']))],
  ['fits', onText('fits the pattern', fitting)],
  ['in', { label: 'is one of', needs: 'value', read: readList }],
  [
    'out',
    { label: 'is none of', needs: 'value', read: (column, list) => not(readList(column, list)) },
  ],
  ['null', { label: 'is empty', needs: 'nothing', read: () => IS_NULL }],
  ['known', { label: 'is not empty', needs: 'nothing', read: () => IS_NOT_NULL }],
]);
