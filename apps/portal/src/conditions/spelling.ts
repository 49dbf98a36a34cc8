import type { ColumnInfo } from '../../contract';

/** A name without its letter case, spaces, hyphen and leading zeros: `NGC 891` is `NGC0891`. */
export function bareName(name: string): string {
  // Word processors put in their own apostrophes and hyphens.
  const plain = name
    .toLowerCase()
    .replace(/[’‘]/g, "'")
    .replace(/[‐‑–−]/g, '-');
  return plain.replace(/\s|(?<=[a-z])-(?=\d)|(?<![\d.])0+(?=\d)/g, '');
}

/** Such as `UGC 1201`, `M1`, `K2-16` or `6 Cyg`. */
export function isNumberedName(text: string): boolean {
  return /[a-z]/i.test(text) && /^\d|\d$/.test(text);
}

/** Before a long number, which tables often store alone: `HD 10700`, `2MASS J00422664+4109059`. */
const ACRONYM = /^\d?[a-z]+ ?J?(\d{4}[\d.+-]*)$/i;

/** How a typed text may stand in a column. In the column `hd`, 48915 may be `HD 48915`. */
export function variantsOf({ name }: ColumnInfo, text: string): string[] {
  const prefix = name.toLowerCase();
  const bare = bareName(text);
  if (/^\d+$/.test(bare)) return [bare, prefix + bare];
  const [, number] =
    (bare.startsWith(prefix) ? /^(\d+)$/.exec(bare.slice(prefix.length)) : null) ??
    ACRONYM.exec(text) ??
    [];
  return number ? [bare, bareName(number)] : [bare];
}

/** For each text that no row has, the column's other spellings of it. There may be none. */
export type Misses = ReadonlyMap<string, readonly string[]>;

export function missesAmong(
  column: ColumnInfo,
  wanted: readonly string[],
  present: ReadonlySet<string>,
): Misses {
  const absent = wanted.filter((text) => !present.has(text));
  const known =
    absent.length > 0 ? [...present].map((text) => [bareName(text), text] as const) : [];
  return new Map(
    absent.map((text) => {
      const variants = variantsOf(column, text);
      return [text, known.filter(([bare]) => variants.includes(bare)).map(([, other]) => other)];
    }),
  );
}

/** The other spellings of those wanted texts that are present: `BLL` beside `bll`. */
export function twinsAmong(wanted: readonly string[], present: ReadonlySet<string>): string[] {
  const found = new Set(wanted.filter((text) => present.has(text)));
  const bare = new Set([...found].map(bareName));
  return [...present].filter((text) => !found.has(text) && bare.has(bareName(text)));
}

const MOST_NAMED = 8;

export function inQuotes(texts: readonly string[], conjunction: 'and' | 'or'): string {
  const named = texts.slice(0, MOST_NAMED).map((text) => `“${text}”`);
  if (texts.length > MOST_NAMED) named.push(`${texts.length - MOST_NAMED} more`);
  return [named.slice(0, -1).join(', '), named.at(-1)].filter(Boolean).join(` ${conjunction} `);
}

/**
 * Equality of text is exact, since `PSR` and `psr`, or the filters `R` and `r`, mean different things.
 * So a text that the column has only in another spelling is refused, and does not just miss.
 */
export function whyMisspelled({ name }: ColumnInfo, misses: Misses): string | undefined {
  const misspelled = [...misses].filter(([, others]) => others.length > 0);
  if (misspelled.length === 0) return undefined;
  const typed = misspelled.map(([text]) => text);
  const right = misspelled.flatMap(([, others]) => others);
  return `${name} has no ${inQuotes(typed, 'or')}. It has ${inQuotes(right, 'and')}.`;
}
