import { sql } from '../sql/template';
import { nth, traitsOf } from '../tree/expressions';
import type { Expression, ValueMeaning } from '../tree/nodes';
import { resultType } from '../tree/types';
import { inUnit, meaningOfPower } from '../units/propagation';
import {
  anything,
  bigint,
  defineFunction,
  numeric,
  text,
  type FunctionDefinition,
} from './definition';

/** The meaning of a statistic, from that of its argument. */
function statistic(title: string, word?: string): (args: readonly Expression[]) => ValueMeaning {
  return ([value]) => {
    const { unit, scaled, ucd, description } = value?.meaning ?? {};
    // stat.stdev must come first in a UCD, and the other words must not.
    const words = word === 'stat.stdev' ? [word, ucd] : [ucd, word];
    const quantity = words.join(';').replace(';meta.main', '');
    return {
      unit,
      scaled,
      ucd: ucd && word && quantity,
      description: description && `${title} of: ${description}`,
    };
  };
}

function extreme(name: 'MIN' | 'MAX', title: string): FunctionDefinition {
  return defineFunction({
    name,
    summary: `${title} value.`,
    aggregate: true,
    parameters: [anything('x')],
    check: (args) => {
      const value = nth(args, 0);
      const meaning = statistic(title, `stat.${name.toLowerCase()}`)(args);
      return { ...traitsOf(value), type: resultType(value.type), meaning, operands: args };
    },
    // PostgreSQL has no MIN and MAX of booleans.
    toSql: ([x], { type }) => {
      const routine = type === 'boolean' ? { MIN: 'bool_and', MAX: 'bool_or' }[name] : name;
      return sql`${routine}(${x})`;
    },
  });
}

export const AGGREGATES = [
  defineFunction({
    name: 'COUNT',
    summary: 'The number of rows, or of values that are not NULL.',
    aggregate: true,
    signatures: [[], [anything('x')]].map((parameters) => ({
      parameters,
      returns: 'long',
      toSql: ([x = '*']) => sql`count(${x})`,
      meaning: inUnit('', 'meta.number'),
    })),
  }),
  extreme('MIN', 'Minimum'),
  extreme('MAX', 'Maximum'),
  defineFunction({
    name: 'SUM',
    summary: 'Sum.',
    aggregate: true,
    signatures: [
      {
        parameters: [bigint('x')],
        returns: 'long',
        toSql: ([x]) => sql`sum(${x})::int8`,
        meaning: statistic('Sum'),
      },
      {
        parameters: [numeric('x')],
        returns: 'double',
        toSql: ([x]) => sql`sum(${x})`,
        meaning: statistic('Sum'),
      },
    ],
  }),
  defineFunction({
    name: 'AVG',
    summary: 'Mean.',
    aggregate: true,
    parameters: [numeric('x')],
    returns: 'double',
    toSql: ([x]) => sql`avg(${x})`,
    meaning: statistic('Mean', 'stat.mean'),
  }),
  defineFunction({
    name: 'MEDIAN',
    summary: 'Median; between two middle values, their mean.',
    origin: 'koa',
    aggregate: true,
    takesDistinct: false,
    parameters: [numeric('x')],
    returns: 'double',
    toSql: ([x]) => sql`percentile_cont(0.5) WITHIN GROUP (ORDER BY ${x})`,
    meaning: statistic('Median', 'stat.median'),
  }),
  defineFunction({
    name: 'STDDEV',
    summary: 'Standard deviation of a sample; 0 for a single value.',
    origin: 'koa',
    aggregate: true,
    parameters: [numeric('x')],
    returns: 'double',
    toSql: ([x]) => sql`coalesce(stddev_samp(${x}), stddev_pop(${x}))`,
    meaning: statistic('Standard deviation', 'stat.stdev'),
  }),
  defineFunction({
    name: 'VARIANCE',
    summary: 'Variance of a sample; 0 for a single value.',
    origin: 'koa',
    aggregate: true,
    parameters: [numeric('x')],
    returns: 'double',
    toSql: ([x]) => sql`coalesce(var_samp(${x}), var_pop(${x}))`,
    meaning: ([x]) => meaningOfPower(x, 2),
  }),
  defineFunction({
    name: 'ivo_string_agg',
    summary: 'Joins the values of a group that are not NULL, with a delimiter between them.',
    aggregate: true,
    parameters: [text('expression'), text('delimiter')],
    returns: 'text',
    toSql: ([x, delimiter]) => sql`coalesce(string_agg(${x}, ${delimiter}), '')`,
  }),
];
