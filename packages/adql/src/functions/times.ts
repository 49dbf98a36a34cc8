import { convert } from '../coercion/conversion';
import { quoted } from '../diagnostics';
import { callTo, sql, type SqlTemplate } from '../sql/template';
import { printingTemplate, readingTemplate } from '../time/masks';
import { literal, nth, operation } from '../tree/expressions';
import { knownText } from '../tree/literals';
import type { Expression } from '../tree/nodes';
import { inUnit } from '../units/propagation';
import {
  bigint,
  defineFunction,
  numeric,
  text,
  timestamp,
  type CallSite,
  type CheckedCall,
  type Signature,
} from './definition';
import { TRUNCATION } from './mathematics';

const PERIODS = new Map(
  Object.entries({
    year: 'YYYY YEAR YY Y',
    quarter: 'Q',
    month: 'MM MON MONTH',
    week: 'IW',
    day: 'DD DDD J',
    hour: 'HH HH12 HH24',
    minute: 'MI',
  }).flatMap(([period, names]) => names.split(' ').map((name) => [name, period] as const)),
);

function readWithMask(args: readonly Expression[], { reporter }: CallSite): CheckedCall {
  const [value, mask] = [nth(args, 0), nth(args, 1)];
  const { pattern, template } = readingTemplate(mask, reporter);
  if (value.kind === 'literal' && value.value !== null && !new RegExp(pattern).test(value.value)) {
    const cause = `The text ${quoted(value.value)} does not fit the mask ${quoted(knownText(mask, 'A mask', reporter))}`;
    reporter.fail(value.span, cause);
  }
  const operands = [value, literal('text', pattern), literal('text', template)];
  return { type: 'timestamp', operands };
}

const READING: Signature[] = [
  {
    parameters: [text('text'), text('mask')],
    returns: 'timestamp',
    check: readWithMask,
    toSql: callTo('adql.read_time'),
  },
  // A column that is text at KOA may be a date here already.
  {
    parameters: [timestamp('text'), text('mask')],
    returns: 'timestamp',
    expand: (args) => nth(args, 0),
  },
  { parameters: [timestamp('text')], returns: 'timestamp', expand: (args) => nth(args, 0) },
];

function truncateTime(args: readonly Expression[], { reporter }: CallSite): CheckedCall {
  const name = args[1] ? knownText(args[1], 'A period', reporter) : 'DD';
  const hint = `Use one of ${[...PERIODS.keys()].join(', ')}.`;
  const period =
    PERIODS.get(name.toUpperCase()) ??
    reporter.fail(nth(args, 1).span, `Unknown period ${quoted(name)}`, hint);
  return { type: 'timestamp', operands: [literal('text', period), nth(args, 0)] };
}

/**
 * Days since the instant that is `origin` days before 1970. The division is in `numeric`, which
 * keeps every microsecond.
 */
function daysSince(origin: string): SqlTemplate {
  return ([time]) =>
    sql`(extract(epoch FROM ${time})::numeric(40, 20) / 86400 + ${origin})::float8`;
}

export const TIMES = [
  defineFunction({
    name: 'TO_DATE',
    summary: 'Reads a date and its time of day, by a mask or as ISO 8601.',
    origin: 'koa',
    signatures: READING,
  }),
  defineFunction({
    name: 'TO_TIMESTAMP',
    summary: 'The same as TO_DATE.',
    origin: 'koa',
    signatures: READING,
  }),
  defineFunction({
    name: 'TO_CHAR',
    summary: 'Writes a time or a number as text, by a mask if one is given.',
    origin: 'koa',
    signatures: [
      {
        parameters: [timestamp('x'), text('mask')],
        returns: 'text',
        check: (args, { reporter }) => {
          const template = literal('text', printingTemplate(nth(args, 1), reporter));
          return { type: 'text', operands: [nth(args, 0), template] };
        },
        toSql: callTo('to_char'),
      },
      {
        parameters: [bigint('x'), text('mask')],
        returns: 'text',
        toSql: ([x, mask]) => sql`to_char(${x}, ${mask})`,
      },
      {
        parameters: [numeric('x'), text('mask')],
        returns: 'text',
        toSql: ([x, mask]) => sql`to_char(${x}::text::numeric, ${mask})`,
      },
      { parameters: [text('x')], returns: 'text', expand: (args) => nth(args, 0) },
    ],
  }),
  defineFunction({
    name: 'TO_NUMBER',
    summary: 'Reads a number from text.',
    origin: 'koa',
    parameters: [text('text')],
    returns: 'double',
    expand: (args, { reporter }) =>
      nth(args, 0).kind === 'literal'
        ? convert(nth(args, 0), 'double', reporter)
        : operation('double', 'NUMBER_OR_ERROR', args),
  }),
  defineFunction({
    name: 'ADD_MONTHS',
    summary: 'Adds months. The last day of a month gives the last day of the other.',
    origin: 'koa',
    parameters: [timestamp('time'), numeric('months')],
    returns: 'timestamp',
    toSql: ([time, months]) => sql`adql.add_months(${time}, trunc(${months})::int4)`,
  }),
  defineFunction({
    name: 'TRUNC',
    summary: "TRUNCATE for a number; for a time, the start of its day or of a period such as 'MM'.",
    origin: 'koa',
    signatures: [
      ...TRUNCATION,
      {
        parameters: [timestamp('time')],
        returns: 'timestamp',
        check: truncateTime,
        toSql: callTo('date_trunc'),
      },
      {
        parameters: [timestamp('time'), text('period')],
        returns: 'timestamp',
        check: truncateTime,
        toSql: callTo('date_trunc'),
      },
    ],
  }),
  defineFunction({
    name: 'ivo_to_jd',
    summary: 'The Julian date of a time.',
    parameters: [timestamp('d')],
    returns: 'double',
    toSql: daysSince('2440587.5'),
    meaning: inUnit('d', 'time.epoch'),
  }),
  defineFunction({
    name: 'ivo_to_mjd',
    summary: 'The modified Julian date of a time.',
    parameters: [timestamp('d')],
    returns: 'double',
    toSql: daysSince('40587'),
    meaning: inUnit('d', 'time.epoch'),
  }),
];
