import { formatName } from '@almagest/adql';
import type { ColumnInfo } from '../../contract';
import { isNumeric, isTime } from '../site/format';

const TIME = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?)?$/;

function textLiteral(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** What was typed, as ADQL of the column's type. Digits stay as they are, so a 64-bit id keeps them all. */
export function literalFor(column: ColumnInfo, typed: string): string {
  const value = typed.trim();
  if (isTime(column) && !TIME.test(value))
    throw new Error(
      `${column.name} needs a time like 2014-09-06 or 2014-09-06 03:00, not “${value}”.`,
    );
  if (!isNumeric(column)) return textLiteral(value);
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(value))
    throw new Error(`${column.name} needs a number, not “${value}”.`);
  return value;
}

interface Operator {
  readonly label: string;
  readonly needs: 'nothing' | 'value' | 'text';
  readonly toAdql: (name: string, value: string, column: ColumnInfo) => string;
}

function comparing(sign: string, label = sign): [string, Operator] {
  return [
    sign,
    {
      label,
      needs: 'value',
      toAdql: (name, value, column) => `${name} ${sign} ${literalFor(column, value)}`,
    },
  ];
}

function like(label: string, before: string): Operator {
  return {
    label,
    needs: 'text',
    toAdql(name, value) {
      const escape = /[%_]/.test(value) ? " ESCAPE '!'" : '';
      return `${name} ILIKE ${textLiteral(`${before}${escape ? value.replace(/[%_!]/g, '!$&') : value}%`)}${escape}`;
    },
  };
}

export const OPERATORS = new Map<string, Operator>([
  comparing('='),
  comparing('<>', '≠'),
  comparing('<'),
  comparing('<=', '≤'),
  comparing('>'),
  comparing('>=', '≥'),
  ['contains', like('contains', '%')],
  ['starts', like('starts with', '')],
  [
    'in',
    {
      label: 'is one of',
      needs: 'value',
      toAdql: (name, list, column) =>
        `${name} IN (${list
          .split(',')
          .map((value) => literalFor(column, value))
          .join(', ')})`,
    },
  ],
  ['null', { label: 'is empty', needs: 'nothing', toAdql: (name) => `${name} IS NULL` }],
  ['known', { label: 'is not empty', needs: 'nothing', toAdql: (name) => `${name} IS NOT NULL` }],
]);

export function qualified(name: string, alias: string): string {
  return alias + formatName(name);
}
