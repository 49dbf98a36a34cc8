// The ADQL that matches a list, `u`, with a table, `t`.

import { UPLOAD_NAME } from './upload';

const FROM_LIST = `FROM TAP_UPLOAD.${UPLOAD_NAME} AS u`;

export interface Crossmatch {
  readonly table: string;
  /** An expression for the angle between a row and a target. */
  readonly separation: string;
  /** In degrees. */
  readonly radius: number;
  /** The WHERE clause, or nothing. */
  readonly where: string;
  readonly isNearestOnly: boolean;
}

/** The clauses from FROM to WHERE. Rows that tie for the nearest are all kept. */
export function crossmatch({
  table,
  separation,
  radius,
  where,
  isNearestOnly,
}: Crossmatch): string {
  const pairs = `${FROM_LIST}\nJOIN ${table} AS t ON ${separation} <= ${radius}`;
  const least = [`SELECT u.n, MIN(${separation}) AS degrees`, pairs, where, 'GROUP BY u.n']
    .filter(Boolean)
    .join('\n')
    .replace(/^/gm, '  ');
  const nearest = `JOIN (\n${least}\n) AS closest ON closest.n = u.n AND closest.degrees = ${separation}`;
  return [pairs, isNearestOnly && nearest, where].filter(Boolean).join('\n');
}

/** The table that is matched with an upload, if the query reads that as the form's list. */
export function tableMatchedWith(uploadName: string, query: string): string | undefined {
  const [, after] = query.split(`${FROM_LIST}\nJOIN `);
  return uploadName === UPLOAD_NAME ? after?.split(' AS t ON ')[0] : undefined;
}

export interface MatchQuery {
  /** From FROM to WHERE, beginning with a line break. */
  readonly clauses: string;
  /** Gives `n` of each target that has a match. */
  readonly matchedLines: string;
  /** The result has a row for each match, which begins with the target's label. */
  readonly listsAllMatches: boolean;
}

/** Undefined for a query that is no longer the form's, since what counts as a match is then unknown. */
export function readMatchQuery(query: string): MatchQuery | undefined {
  const outline = withoutInnerParts(query);
  const start = outline.indexOf(`\n${FROM_LIST}\nJOIN `);
  const isChanged = /\b(GROUP|HAVING|UNION|EXCEPT|INTERSECT|OFFSET|LEFT|RIGHT|FULL)\b|--/i.test(
    outline,
  );
  if (start < 0 || isChanged || !outline.startsWith('SELECT ')) return undefined;
  const end = outline.search(/\sORDER\s+BY\s/i);
  const clauses = query.slice(start, end < 0 ? undefined : end);
  return {
    clauses,
    matchedLines: `SELECT DISTINCT u.n${clauses}`,
    listsAllMatches: query.startsWith('SELECT u.target, '),
  };
}

/** With `_` for each character of a string, a quoted name, or what stands in parentheses. */
function withoutInnerParts(query: string): string {
  const blank = (part: string): string => '_'.repeat(part.length);
  let outline = query.replace(/'[^']*'|"[^"]*"/g, blank);
  for (let before = ''; before !== outline; outline = outline.replace(/\([^()]*\)/g, blank))
    before = outline;
  return outline;
}
