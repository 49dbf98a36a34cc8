import type { Cell } from '../service/tap';

/** A test of one column. The grid applies it to cells, and the form writes it as ADQL. */
export interface Test {
  readonly matches: (cell: Cell) => boolean;
  /** `name` is the column as the query writes it. */
  readonly toAdql: (name: string) => string;
  /** The texts that a cell is to equal, or not to. */
  readonly texts?: readonly string[] | undefined;
  /** Its ADQL is right only for text that is written like `09:30`. */
  readonly needsClocks?: boolean;
  /** What the user should know of how it was understood. */
  readonly remark?: string | undefined;
}

export type Sign = '=' | '<' | '<=' | '>' | '>=';

/** JavaScript compares a bigint with a number exactly. */
export type Key = number | bigint | string;

const HOLDS: Readonly<Record<Sign, (cell: Key, wanted: Key) => boolean>> = {
  '=': (cell, wanted) => cell >= wanted && cell <= wanted,
  '<': (cell, wanted) => cell < wanted,
  '<=': (cell, wanted) => cell <= wanted,
  '>': (cell, wanted) => cell > wanted,
  '>=': (cell, wanted) => cell >= wanted,
};

/** Compares with a value. `keyOf` gives what to compare, for a cell and for the value alike. */
export function comparing(
  sign: Sign,
  value: string,
  literal: string,
  keyOf: (text: string) => Key,
): Test {
  const wanted = keyOf(value);
  return {
    matches: (cell) => cell !== null && HOLDS[sign](keyOf(String(cell)), wanted),
    toAdql: (name) => `${name} ${sign} ${literal}`,
  };
}

export const IS_NULL: Test = {
  matches: (cell) => cell === null,
  toAdql: (name) => `${name} IS NULL`,
};

export const IS_NOT_NULL: Test = {
  matches: (cell) => cell !== null,
  toAdql: (name) => `${name} IS NOT NULL`,
};

export function allOf(tests: readonly Test[]): Test {
  return {
    matches: (cell) => tests.every(({ matches }) => matches(cell)),
    toAdql: (name) => tests.map(({ toAdql }) => toAdql(name)).join(' AND '),
    ...notesOf(tests),
  };
}

export function anyOf(tests: readonly Test[]): Test {
  return {
    matches: (cell) => tests.some(({ matches }) => matches(cell)),
    toAdql(name) {
      const all = tests.map(({ toAdql }) => toAdql(name));
      const values = all.flatMap((adql) => valueEquated(name, adql) ?? []);
      return values.length === all.length
        ? `${name} IN (${values.join(', ')})`
        : `(${all.join(' OR ')})`;
    },
    ...notesOf(tests),
  };
}

/** As in SQL, an empty cell passes neither a test nor its opposite. */
export function not({ matches, toAdql, ...notes }: Test): Test {
  return {
    matches: (cell) => cell !== null && !matches(cell),
    toAdql(name) {
      const value = valueEquated(name, toAdql(name));
      return value === undefined ? `NOT (${toAdql(name)})` : `${name} <> ${value}`;
    },
    ...notes,
  };
}

/** A plain equality has shorter forms, which keep a query easy to read. */
function valueEquated(name: string, adql: string): string | undefined {
  const start = `${name} = `;
  return adql.startsWith(start) ? adql.slice(start.length) : undefined;
}

const MOST_REMARKS = 4;

function notesOf(tests: readonly Test[]): Pick<Test, 'remark' | 'texts' | 'needsClocks'> {
  const remarks = [...new Set(tests.flatMap(({ remark }) => remark ?? []))];
  const rest = remarks.splice(MOST_REMARKS);
  return {
    remark:
      [...remarks, ...(rest.length > 0 ? [`And ${rest.length} more.`] : [])].join(' ') || undefined,
    needsClocks: tests.some(({ needsClocks }) => needsClocks),
    texts: tests.flatMap(({ texts = [] }) => texts),
  };
}

export function textLiteral(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
