import { quoted } from '../diagnostics';
import { callTo, sql } from '../sql/template';
import { double, knownNumber, nth, operation } from '../tree/expressions';
import { knownText } from '../tree/literals';
import { conversionFactor } from '../units/conversion-factor';
import { inUnit, meaningOfPower, sameMeaning, sameUnit } from '../units/propagation';
import {
  bigint,
  defineFunction,
  integer,
  numeric,
  text,
  type FunctionDefinition,
  type PlainSignature,
  type Signature,
} from './definition';

/** A function of one number that PostgreSQL has under the same name. */
function native(
  name: string,
  summary: string,
  meaning?: PlainSignature['meaning'],
): FunctionDefinition {
  return defineFunction({
    name,
    summary,
    parameters: [numeric('x')],
    returns: 'double',
    toSql: callTo(name.toLowerCase()),
    meaning,
  });
}

/** Whole numbers stay whole, since a double would lose the last digits of a 64-bit one. */
function rounding(routine: 'round' | 'trunc'): Signature[] {
  const meaning = sameMeaning;
  const [x, places] = [numeric('x'), integer('places')];
  const native = routine === 'round' ? 'adql.round' : 'trunc';
  return [
    { parameters: [bigint('x')], returns: 'long', toSql: ([n]) => sql`${n}`, meaning },
    { parameters: [x], returns: 'double', toSql: ([n]) => sql`${native}(${n})`, meaning },
    {
      parameters: [bigint('x'), places],
      returns: 'long',
      toSql: ([n, p]) => sql`${routine}(${n}::numeric, ${p})::int8`,
      meaning,
    },
    // Through text, a double keeps all its digits; a direct cast to numeric keeps 15.
    {
      parameters: [x, places],
      returns: 'double',
      toSql: ([n, p]) => sql`${routine}(${n}::text::numeric, ${p})::float8`,
      meaning,
    },
  ];
}

export const TRUNCATION = rounding('trunc');

export const MATHEMATICS = [
  defineFunction({
    name: 'ABS',
    summary: 'Absolute value.',
    signatures: [
      {
        parameters: [bigint('x')],
        returns: 'long',
        toSql: ([x]) => sql`abs(${x})`,
        meaning: sameUnit,
      },
      {
        parameters: [numeric('x')],
        returns: 'double',
        toSql: ([x]) => sql`abs(${x})`,
        meaning: sameUnit,
      },
    ],
  }),
  native('CEILING', 'The smallest whole number that is not below x.', sameUnit),
  { ...native('CEIL', 'The same as CEILING.', sameUnit), origin: 'koa' },
  native('FLOOR', 'The largest whole number that is not above x.', sameUnit),
  defineFunction({
    name: 'ROUND',
    summary: 'Rounds to some decimal places; ties go away from zero.',
    signatures: rounding('round'),
  }),
  defineFunction({
    name: 'TRUNCATE',
    summary: 'Cuts off after some decimal places.',
    signatures: TRUNCATION,
  }),
  defineFunction({
    name: 'MOD',
    summary: 'The remainder of x / y, with the sign of x.',
    signatures: [
      {
        parameters: [bigint('x'), bigint('y')],
        returns: 'long',
        toSql: ([x, y]) => sql`mod(${x}, ${y})`,
        meaning: sameUnit,
      },
      {
        parameters: [numeric('x'), numeric('y')],
        returns: 'double',
        toSql: ([x, y]) => sql`mod(${x}::text::numeric, ${y}::text::numeric)::float8`,
        meaning: sameUnit,
      },
    ],
  }),
  { ...native('SIGN', 'The sign of x: -1, 0 or 1.'), origin: 'koa' },
  native('SQRT', 'Square root.', ([x]) => meaningOfPower(x, 0.5)),
  defineFunction({
    name: 'POWER',
    summary: 'x to the power of y.',
    parameters: [numeric('x'), numeric('y')],
    returns: 'double',
    toSql: ([x, y]) => sql`power(${x}, ${y})`,
    meaning: ([x, y]) => meaningOfPower(x, y && knownNumber(y)),
  }),
  native('EXP', 'e to the power of x.', inUnit('')),
  defineFunction({
    name: 'LOG',
    summary: 'Natural logarithm.',
    parameters: [numeric('x')],
    returns: 'double',
    // PostgreSQL's log() is base 10.
    toSql: ([x]) => sql`ln(${x})`,
  }),
  { ...native('LN', 'The same as LOG.'), origin: 'koa' },
  native('LOG10', 'Logarithm to base 10.'),
  defineFunction({
    name: 'PI',
    summary: 'The number π.',
    parameters: [],
    returns: 'double',
    toSql: () => 'pi()',
  }),
  defineFunction({
    name: 'RAND',
    summary: 'A random number from 0 to 1. The seed has no effect.',
    volatile: true,
    signatures: [[], [numeric('seed')]].map((parameters) => ({
      parameters,
      returns: 'double',
      check: () => ({ type: 'double', operands: [] }),
      toSql: callTo('random'),
    })),
  }),
  native('DEGREES', 'Converts radians to degrees.', inUnit('deg')),
  native('RADIANS', 'Converts degrees to radians.', inUnit('rad')),
  native('SIN', 'Sine of an angle in radians.', inUnit('')),
  native('COS', 'Cosine of an angle in radians.', inUnit('')),
  native('TAN', 'Tangent of an angle in radians.', inUnit('')),
  native('COT', 'Cotangent of an angle in radians.', inUnit('')),
  native('ASIN', 'Arc sine, in radians.', inUnit('rad')),
  native('ACOS', 'Arc cosine, in radians.', inUnit('rad')),
  native('ATAN', 'Arc tangent, in radians.', inUnit('rad')),
  defineFunction({
    name: 'ATAN2',
    summary: 'The angle of the point (x, y), in radians.',
    parameters: [numeric('y'), numeric('x')],
    returns: 'double',
    toSql: ([y, x]) => sql`atan2(${y}, ${x})`,
    meaning: inUnit('rad'),
  }),
  defineFunction({
    name: 'IN_UNIT',
    feature: 'adql-unit',
    summary: 'Converts a value from its own unit to another.',
    parameters: [numeric('x'), text('unit')],
    returns: 'double',
    expand: (args, { reporter, span }) => {
      const value = nth(args, 0);
      const unit = knownText(nth(args, 1), 'A unit', reporter);
      const own = value.meaning?.unit;
      if (!own) return reporter.fail(value.span, 'IN_UNIT needs a value whose unit is known');
      const factor =
        conversionFactor(own, unit) ??
        reporter.fail(span, `Cannot convert ${quoted(own)} to ${quoted(unit)}`);
      const { ucd, description } = value.meaning;
      return {
        ...operation('double', '*', [value, double(factor)]),
        meaning: { unit, ucd, description },
      };
    },
  }),
] satisfies FunctionDefinition[];
