import { ISO_TIME_PATTERN } from '../time/iso-time';
import { NUMBER_PATTERN } from '../tree/literals';
import { expression, procedure, refuse } from './routine';

const IN_UTC = "STRICT SET timezone = 'GMT'";

const SECONDS = '([0-9]{1,2}(?:[.][0-9]{0,30})?)';
const SEPARATED = `^([+-]?) *([0-9]{1,3})[ :hd°]+${SECONDS}(?:[ :m''′]+${SECONDS}?)?[ s"″]*$`;
const PACKED = '^([+-]?)([0-9]{2,3})([0-9]{2})([0-9]{2}(?:[.][0-9]{0,30})?)$';

/** Numbers, text, times and arrays. */
export const SCALARS = [
  // PostgreSQL rounds a double's ties to even.
  expression(
    'round(x float8)',
    'float8',
    'CASE WHEN abs(x - trunc(x)) = 0.5 THEN trunc(x) + sign(x) ELSE round(x) END',
  ),

  expression(
    'read_number(x text)',
    'numeric',
    `CASE WHEN btrim(x) ~ '${NUMBER_PATTERN}' THEN x::numeric END`,
  ),
  procedure(
    'flattened(items anyarray)',
    'anyarray',
    'BEGIN RETURN ARRAY(SELECT unnest(items)); END',
  ),
  procedure(
    'require_number(x text)',
    'numeric',
    `
    DECLARE number numeric := adql.read_number(x);
    BEGIN
      IF number IS NULL AND btrim(x) <> '' THEN ${refuse('The text "%" is not a number.', 'left(x, 60)')} END IF;
      RETURN number;
    END`,
  ),
  procedure(
    'read_sexagesimal(x text, degrees_per_unit float8)',
    'float8',
    `
    DECLARE
      plain text := replace(lower(btrim(x)), '−', '-');
      parts text[] := coalesce(regexp_match(plain, '${SEPARATED}'), regexp_match(plain, '${PACKED}'));
    BEGIN
      IF parts[3]::float8 >= 60 OR parts[4]::float8 > 60 THEN RETURN NULL; END IF;
      RETURN (parts[1] || '1')::float8 * degrees_per_unit
        * (parts[2]::float8 * 3600 + parts[3]::float8 * 60 + coalesce(parts[4]::float8, 0)) / 3600;
    END`,
  ),
  procedure(
    'read_coordinate(x text, degrees_per_unit float8)',
    'float8',
    // Three digits, or a mark for degrees, show that a right ascension is not in hours.
    `
    BEGIN
      RETURN coalesce(adql.read_number(x)::float8,
        adql.read_sexagesimal(x, CASE WHEN x ~* '^ *[+]?([0-9]{3}[: ]|[0-9]+ ?[d°])' THEN 1 ELSE degrees_per_unit END));
    END`,
  ),
  procedure(
    'read_shape(x text, kind text)',
    'float8[]',
    `
    DECLARE n float8[] := ARRAY(SELECT adql.read_number(word) FROM regexp_split_to_table(btrim(x), '[[:space:]]+') AS word);
    BEGIN
      IF array_position(n, NULL) IS NULL AND abs(n[2]) <= 90 THEN
        IF kind = 'point' AND cardinality(n) = 2 THEN RETURN adql.point(n[1], n[2]); END IF;
        IF kind = 'circle' AND cardinality(n) = 3 AND n[3] BETWEEN 0 AND 180 THEN RETURN adql.circle(n[1], n[2], n[3]); END IF;
        IF kind = 'polygon' AND cardinality(n) >= 6 AND cardinality(n) % 2 = 0 THEN RETURN adql.polygon(n); END IF;
      END IF;
      ${refuse('The text "%" is not a %. Give its numbers in degrees, with spaces between.', 'left(x, 60)', 'kind')}
    END`,
  ),

  expression(
    'substr(x text, start int4, length int4)',
    'text',
    `
    CASE WHEN length > 0 AND start >= -length(x) THEN
      nullif(left(substr(x, CASE WHEN start < 0 THEN length(x) + start + 1 ELSE greatest(start, 1) END), length), '')
    END`,
  ),
  procedure(
    'instr(x text, part text, start int4, occurrence int4)',
    'int4',
    `
    DECLARE place int4 := CASE WHEN start < 0 THEN length(x) + start + 1 ELSE start END;
    BEGIN
      IF occurrence < 1 THEN ${refuse('The occurrence in INSTR must be 1 or more, not %.', 'occurrence')} END IF;
      IF part = '' THEN RETURN NULL; END IF;
      WHILE place BETWEEN 1 AND length(x) LOOP
        IF substr(x, place, length(part)) = part THEN occurrence := occurrence - 1; END IF;
        IF occurrence = 0 THEN RETURN place; END IF;
        place := place + sign(start);
      END LOOP;
      RETURN 0;
    END`,
  ),
  expression(
    'words(x text)',
    'text[]',
    `array_remove(regexp_split_to_array(lower(x), '[^[:alnum:]]+'), '')`,
  ),

  expression('iso_text(x date)', 'text', `to_char(x::timestamp, 'YYYY-MM-DD')`),
  expression(
    'iso_text(x timestamp)',
    'text',
    `to_char(x, 'YYYY-MM-DD"T"HH24:MI:SS') || rtrim(to_char(x, '.US'), '.0')`,
  ),
  procedure(
    'read_iso_time(x text)',
    'timestamp',
    `
    DECLARE parts text[] := regexp_match(btrim(x), '${ISO_TIME_PATTERN}', 'i');
    BEGIN
      IF btrim(x) = '' THEN RETURN NULL; END IF;
      IF parts IS NULL THEN ${refuse('The text "%" is not a date such as 2014-09-06T03:00:00.', 'left(x, 60)')} END IF;
      RETURN make_timestamp(parts[1]::int4, parts[2]::int4, parts[3]::int4, coalesce(parts[4]::int4, 0),
          coalesce(parts[5]::int4, 0), concat('0', parts[6], parts[7])::float8)
        - coalesce((parts[8] || parts[9] || ':' || coalesce(parts[10], '00'))::interval, '0');
    END`,
  ),
  procedure(
    'read_time(x text, pattern text, template text)',
    'timestamp',
    `
    DECLARE fields text[] := regexp_match(x, pattern);
    BEGIN
      IF btrim(x) = '' THEN RETURN NULL; END IF;
      IF fields IS NULL THEN ${refuse('The text "%" does not fit the date mask.', 'left(x, 60)')} END IF;
      RETURN to_timestamp(array_to_string(fields, ' '), template);
    END`,
    IN_UTC,
  ),
  expression(
    'add_months(x timestamp, months int4)',
    'timestamp',
    `
    CASE WHEN extract(day FROM x + interval '1 day') = 1
      THEN x + interval '1 day' + make_interval(months => months) - interval '1 day'
      ELSE x + make_interval(months => months)
    END`,
  ),
  // Its argument, by way of a call that the planner counts and cannot fold.
  `CREATE OR REPLACE FUNCTION adql.with_cost(x anyelement) RETURNS anyelement LANGUAGE sql STABLE PARALLEL SAFE
    AS $$ SELECT CASE WHEN now() IS NOT NULL THEN x END $$;`,
  procedure(
    'whole_pattern(pattern text, mark text)',
    'text',
    `BEGIN
      IF (length(pattern) - length(rtrim(pattern, mark))) % 2 = 1 THEN RAISE invalid_escape_sequence; END IF;
      RETURN pattern;
    END`,
  ),
  expression(
    'escape_bytes(x text)',
    'text',
    `string_agg(CASE WHEN c ~ '[A-Za-z0-9._~/-]' THEN c
      ELSE upper(regexp_replace(encode(convert_to(c, 'UTF8'), 'hex'), '(..)', '%' || chr(92) || '1', 'g')) END, '' ORDER BY n)
    FROM regexp_split_to_table(x, '') WITH ORDINALITY AS characters (c, n)`,
  ),
  expression(
    'url_escape(x text)',
    'text',
    `CASE WHEN x ~ '[^A-Za-z0-9._~/-]' THEN adql.escape_bytes(x) ELSE x END`,
  ),
];
