import { compare } from '../coercion/comparison';
import { unify } from '../coercion/unification';
import { callTo, sql, type SqlTemplate } from '../sql/template';
import { nth, traitsOf } from '../tree/expressions';
import { anything, defineFunction, numeric, type CheckingSignature } from './definition';

/** For a function whose result is one of its arguments, which must then have one type. */
function oneOfTheArguments(name: string): CheckingSignature['check'] {
  return (args, { reporter }) => {
    const { values, traits } = unify(args, name, reporter);
    return { ...traits, operands: values };
  };
}

/** PostgreSQL's greatest() and least() would skip a NULL, where Oracle's give NULL. */
function nullIfAny(routine: string): SqlTemplate {
  return (values) => {
    const anyNull = values.map((value) => `${value} IS NULL`).join(' OR ');
    return `CASE WHEN ${anyNull} THEN NULL ELSE ${routine}(${values.join(', ')}) END`;
  };
}

export const CONDITIONAL = [
  defineFunction({
    name: 'COALESCE',
    summary: 'The first argument that is not NULL.',
    parameters: [anything('x')],
    repeats: 1,
    check: oneOfTheArguments('COALESCE'),
    toSql: callTo('coalesce'),
  }),
  defineFunction({
    name: 'NVL',
    summary: 'x, or the fallback if x is NULL.',
    origin: 'koa',
    parameters: [anything('x'), anything('fallback')],
    check: oneOfTheArguments('NVL'),
    toSql: callTo('coalesce'),
  }),
  defineFunction({
    name: 'NULLIF',
    summary: 'x, or NULL if x equals y.',
    origin: 'koa',
    parameters: [anything('x'), anything('y')],
    check: (args, { reporter }) => {
      const value = nth(args, 0);
      return { ...traitsOf(value), operands: [compare(value, '=', nth(args, 1), reporter), value] };
    },
    toSql: ([equal, x]) => sql`CASE WHEN ${equal} THEN NULL ELSE ${x} END`,
  }),
  defineFunction({
    name: 'GREATEST',
    summary: 'The largest argument; NULL if any is NULL.',
    origin: 'koa',
    parameters: [anything('x')],
    repeats: 1,
    check: oneOfTheArguments('GREATEST'),
    toSql: nullIfAny('greatest'),
  }),
  defineFunction({
    name: 'LEAST',
    summary: 'The smallest argument; NULL if any is NULL.',
    origin: 'koa',
    parameters: [anything('x')],
    repeats: 1,
    check: oneOfTheArguments('LEAST'),
    toSql: nullIfAny('least'),
  }),
  defineFunction({
    name: 'ivo_interval_overlaps',
    summary: '1 if the intervals [l1, h1] and [l2, h2] overlap or touch, else 0.',
    parameters: ['l1', 'h1', 'l2', 'h2'].map(numeric),
    returns: 'int',
    toSql: ([l1, h1, l2, h2]) =>
      sql`(float8larger(${l1}, ${l2}) <= float8smaller(${h1}, ${h2}))::int4`,
  }),
];
