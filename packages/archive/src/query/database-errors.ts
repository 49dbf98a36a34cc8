import { DatabaseError } from 'pg';
import { ArchiveError, DatabaseOutage, invalid } from '../errors';

/** PostgreSQL's names for types, and ADQL's. */
const TYPE_NAMES: readonly (readonly [RegExp, string])[] = [
  [/double precision\[\]/g, 'a shape or array'],
  [/timestamp without time zone/g, 'timestamp'],
  [/type numeric/g, 'a number'],
];

/** By SQLSTATE. */
const MESSAGES: Readonly<Record<string, string>> = {
  '21000': 'A subquery that stands for one value returned more than one row.',
  '22012': 'Division by zero. To skip such rows, write x / NULLIF(y, 0).',
  '2201E': 'LOG and LOG10 need a number above zero. To skip other rows, add WHERE x > 0.',
  '2201F': 'SQRT needs a number that is not negative, and POWER a real and finite result.',
  '22025': 'A LIKE pattern must not end with its escape character.',
  '42P01': 'A table of this query has just been removed.',
  '42703': 'A table of this query has just changed. Try again.',
  '54001': 'The query is too complex for the database.',
};

const USE_LESS = 'Sort, group or join fewer rows or columns.';

/** Faults of the query: in its data, its cardinality, its features, its grouping or its size. */
const QUERY_FAULTS = /^(2[12]|0A|42803|42883|42P10|54)/;

/** Faults of the moment: connections, resources, shutdowns and deadlocks. */
const OUTAGES = /^(08|28|3D|53|57|58|40|55P03)/;

const NETWORK_FAULTS =
  /ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENOTFOUND|EAI_AGAIN|Connection terminated|not queryable|timeout exceeded|connection timeout|Query read timeout/;

/** What a user's query ran into, in ADQL's terms and without our SQL. Other errors pass through. */
export function explainQueryError(error: unknown): unknown {
  if (!(error instanceof DatabaseError)) return explainOutage(error);
  const { code = '', message } = error;
  const known = MESSAGES[code] ?? limitPassed(error);
  if (known) return invalid(known);
  // pgSphere gives all its refusals the code of an internal error.
  if (!QUERY_FAULTS.test(code) && !/healpix|spoint|scircle/i.test(message))
    return explainOutage(error);

  const plain = TYPE_NAMES.reduce((text, [from, to]) => text.replace(from, to), message).replace(
    /"t\d+\.(c\d+")?/g,
    (_, numbered) => (numbered ? 'of a subquery' : '"'),
  );
  if (plain === 'input is out of range')
    return invalid(
      'A number is out of range for its function, such as ASIN or ACOS of more than 1.',
    );
  if (plain === 'value out of range: underflow')
    return invalid(
      'A result is too close to zero for its type. Bound the exponent, as in EXP(GREATEST(-700, x)).',
    );
  if (plain.startsWith('FULL JOIN'))
    return invalid('A FULL JOIN needs an equality between its two sides in ON.');
  return invalid(
    `${plain.charAt(0).toUpperCase()}${plain.slice(1)}${plain.endsWith('.') ? '' : '.'}`,
  );
}

/** The query took more than one query may, so that running it again would only do the same. */
function limitPassed({ code, message }: DatabaseError): string | undefined {
  // A server may speak another language, but not in the name of a setting.
  if (code === '53400' && message.includes('temp_file_limit')) {
    const kilobytes = /(\d+) ?k/i.exec(message)?.[1] ?? '?';
    return `The query needs more temporary disk space than the limit ALMAGEST_MAX_TEMPORARY_BYTES allows: ${kilobytes} kB for each of its processes. ${USE_LESS}`;
  }
  // Shared memory is used up by all queries together.
  const isOwnMemory = code === '53200' && !message.includes('shared memory');
  if (isOwnMemory || /^invalid memory alloc request size/.test(message))
    return `The query needs more memory than the database's limit for one query. ${USE_LESS}`;
  return undefined;
}

/** Turns a failure to reach PostgreSQL into a message for the user. Other errors pass through. */
export function explainOutage(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof ArchiveError) return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (!OUTAGES.test(code) && !NETWORK_FAULTS.test(`${code} ${message}`)) return error;
  // Trying again would only fill the disk or the memory again.
  return /^53[12]00$/.test(code)
    ? new ArchiveError('unavailable', 'The database is short of memory or disk. Try again later.', {
        cause: error,
      })
    : new DatabaseOutage(error);
}
