import { compare } from '../coercion/comparison';
import { unify } from '../coercion/unification';
import { sql } from '../sql/template';
import { apply, nth, traitsOf } from '../tree/expressions';
import type { Expression, ToSql } from '../tree/nodes';
import { anything, defineFunction, numeric, type Site } from './definition';

export const COALESCE: ToSql = (values) => `coalesce(${values.join(', ')})`;

/** A function whose result is one of its arguments. */
function choosing(
  name: string,
  toSql: ToSql,
): (args: readonly Expression[], site: Site) => Expression {
  return (args, { reporter }) => {
    const { values, traits } = unify(args, name, reporter);
    return { ...apply(traits.type, toSql, values), ...traits };
  };
}

/** PostgreSQL's would skip a NULL. */
function nullIfAny(routine: string): ToSql {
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
    expand: choosing('COALESCE', COALESCE),
  }),
  defineFunction({
    name: 'NVL',
    summary: 'x, or the fallback if x is NULL.',
    origin: 'koa',
    parameters: [anything('x'), anything('fallback')],
    expand: choosing('NVL', COALESCE),
  }),
  defineFunction({
    name: 'NULLIF',
    summary: 'x, or NULL if x equals y.',
    origin: 'koa',
    parameters: [anything('x'), anything('y')],
    expand: (args, { reporter }) => {
      const value = nth(args, 0);
      const operands = [compare(value, '=', nth(args, 1), reporter), value];
      const toSql: ToSql = ([equal, x]) => sql`CASE WHEN ${equal} THEN NULL ELSE ${x} END`;
      return { ...apply(value.type, toSql, operands), ...traitsOf(value) };
    },
  }),
  defineFunction({
    name: 'GREATEST',
    summary: 'The largest argument; NULL if any is NULL.',
    origin: 'koa',
    parameters: [anything('x')],
    repeats: 1,
    expand: choosing('GREATEST', nullIfAny('greatest')),
  }),
  defineFunction({
    name: 'LEAST',
    summary: 'The smallest argument; NULL if any is NULL.',
    origin: 'koa',
    parameters: [anything('x')],
    repeats: 1,
    expand: choosing('LEAST', nullIfAny('least')),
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
