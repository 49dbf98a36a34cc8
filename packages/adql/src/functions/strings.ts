import { callTo, sql } from '../sql/template';
import { inUnit, sameMeaning } from '../units/propagation';
import {
  defineFunction,
  integer,
  text,
  type FunctionDefinition,
  type Parameter,
  type PlainSignature,
  type Signature,
} from './definition';

/** One signature with only the required parameters, and one more for each optional one. */
function withOptional(
  required: Parameter[],
  optional: Parameter[],
  rest: Omit<PlainSignature, 'parameters'>,
): Signature[] {
  return [
    required,
    ...optional.map((_, index) => [...required, ...optional.slice(0, index + 1)]),
  ].map((parameters) => ({ ...rest, parameters }));
}

function trimming(name: string, routine: string, where: string): FunctionDefinition {
  return defineFunction({
    name,
    summary: `Removes spaces, or the given characters, from ${where}.`,
    origin: 'koa',
    signatures: withOptional([text('text')], [text('characters')], {
      returns: 'text',
      toSql: callTo(routine),
      meaning: sameMeaning,
    }),
  });
}

export const STRINGS = [
  defineFunction({
    name: 'LOWER',
    feature: 'adql-string',
    summary: 'The text in lower case.',
    parameters: [text('text')],
    returns: 'text',
    toSql: ([x]) => sql`lower(${x})`,
    meaning: sameMeaning,
  }),
  defineFunction({
    name: 'UPPER',
    feature: 'adql-string',
    summary: 'The text in upper case.',
    parameters: [text('text')],
    returns: 'text',
    toSql: ([x]) => sql`upper(${x})`,
    meaning: sameMeaning,
  }),
  defineFunction({
    name: 'LENGTH',
    summary: 'The number of characters; NULL for empty text.',
    origin: 'koa',
    parameters: [text('text')],
    returns: 'int',
    toSql: ([x]) => sql`nullif(length(${x}), 0)`,
  }),
  defineFunction({
    name: 'SUBSTR',
    summary: 'A part of the text. The first position is 1; a negative one counts from the end.',
    origin: 'koa',
    signatures: withOptional([text('text'), integer('position')], [integer('length')], {
      returns: 'text',
      toSql: ([x, position, length = '2147483647']) =>
        sql`adql.substr(${x}, ${position}, ${length})`,
    }),
  }),
  defineFunction({
    name: 'INSTR',
    summary: 'The position of a part in the text, or 0. A negative start searches backwards.',
    origin: 'koa',
    signatures: withOptional(
      [text('text'), text('part')],
      [integer('start'), integer('occurrence')],
      {
        returns: 'int',
        toSql: ([x, part, start, occurrence = '1']) =>
          start
            ? sql`adql.instr(${x}, ${part}, ${start}, ${occurrence})`
            : sql`strpos(${x}, nullif(${part}, ''))`,
      },
    ),
  }),
  defineFunction({
    name: 'CONCAT',
    summary: 'Joins texts, leaving out those that are NULL.',
    origin: 'koa',
    parameters: [text('a'), text('b')],
    repeats: 1,
    returns: 'text',
    toSql: (texts) => `nullif(array_to_string(ARRAY[${texts.join(', ')}], ''), '')`,
  }),
  defineFunction({
    name: 'REPLACE',
    summary: 'Replaces, or removes, each occurrence of a part.',
    origin: 'koa',
    signatures: withOptional([text('text'), text('part')], [text('replacement')], {
      returns: 'text',
      toSql: ([x, part, replacement = 'NULL']) =>
        sql`replace(${x}, coalesce(${part}, ''), coalesce(${replacement}, ''))`,
    }),
  }),
  trimming('TRIM', 'btrim', 'both ends'),
  trimming('LTRIM', 'ltrim', 'the start'),
  trimming('RTRIM', 'rtrim', 'the end'),
  defineFunction({
    name: 'ivo_nocasematch',
    summary: '1 if the value matches a LIKE pattern in any letter case, else 0.',
    parameters: [text('value'), text('pattern')],
    returns: 'int',
    toSql: ([value, pattern]) => sql`coalesce(${value} ILIKE ${pattern} ESCAPE '', false)::int4`,
  }),
  defineFunction({
    name: 'ivo_hasword',
    summary: '1 if each word of the needle is a word of the haystack, in any letter case, else 0.',
    parameters: [text('haystack'), text('needle')],
    returns: 'int',
    toSql: ([haystack, needle]) =>
      sql`coalesce(adql.words(${haystack}) @> nullif(adql.words(${needle}), '{}'), false)::int4`,
  }),
  defineFunction({
    name: 'ivo_hashlist_has',
    summary: '1 if the item is in a list separated by #, in any letter case, else 0.',
    parameters: [text('hashlist'), text('item')],
    returns: 'int',
    toSql: ([list, item]) =>
      sql`coalesce(lower(${item}) = ANY (string_to_array(lower(${list}), '#')), false)::int4`,
  }),
  defineFunction({
    name: 'ivo_hms_to_degrees',
    summary: 'Converts hours, minutes and seconds to degrees; NULL if the text is not that.',
    parameters: [text('hms')],
    returns: 'double',
    toSql: ([hms]) => sql`adql.read_sexagesimal(${hms}, 15)`,
    meaning: inUnit('deg'),
  }),
  defineFunction({
    name: 'ivo_dms_to_degrees',
    summary: 'Converts degrees, minutes and seconds to degrees; NULL if the text is not that.',
    parameters: [text('dms')],
    returns: 'double',
    toSql: ([dms]) => sql`adql.read_sexagesimal(${dms}, 1)`,
    meaning: inUnit('deg'),
  }),
  defineFunction({
    name: 'almagest_url_escape',
    origin: 'almagest',
    summary: 'The text as the path of a URL: percent-encoded, except for its slashes.',
    parameters: [text('text')],
    returns: 'text',
    toSql: ([x]) => sql`adql.url_escape(${x})`,
  }),
];
