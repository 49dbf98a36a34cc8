// The ADQL that asks one table where an object is. Each query lacks its SELECT and TOP.

import { formatName } from '@almagest/adql';
import { adqlText } from '../catalog/adql-text';
import { listedRowCount, publicName, type PublishedTable } from '../catalog/metadata';
import { findNameColumns } from '../catalog/name-columns';
import { findNumberColumns } from '../catalog/number-columns';
import type { Spellings } from './spellings';

/** A table up to this size is read whole within some tens of milliseconds. */
const MAX_ROWS_WITHOUT_INDEX = 200_000;

const OTHER_NAMES = /(^|_)(names|alias(es)?|identifiers)$|^assoc(\d|_[a-z]+)?$/i;
const MAX_OTHER_COLUMNS = 4;

export type LookUp = (table: PublishedTable, spellings: Spellings) => string | undefined;

/** In the name columns that have an index. */
export const byName: LookUp = (table, { patterns, keys, letter }) => {
  const columns = findNameColumns(table.columns.filter(({ indexed }) => indexed));
  // The database lowers both sides, since its rules for Greek letters need not be JavaScript's.
  const exact = keys.map((key) => `LOWER(${adqlText(key)})`).join(', ');
  const tests = columns.map(formatName).map((column) => {
    const other = letter && otherMember(column, letter);
    const alike = patterns.map((pattern) => `${column} ILIKE ${adqlText(pattern)} ESCAPE '!'`);
    return `(${alike.join(' OR ')}) AND LOWER(REPLACE(${column}, ' ')) IN (${exact})${other ? ` AND ${column} NOT LIKE '% ${other}'` : ''}`;
  });
  return positionWhere(table, tests);
};

/** The letter that a name must not end in. Away from planets, `sirius b` is only the star in lower case. */
function otherMember(column: string, letter: string): string | undefined {
  if (/[B-H]/.test(letter)) return letter.toLowerCase();
  return /host/i.test(column) ? letter.toUpperCase() : undefined;
}

/** In the columns that are named after the catalogue. */
export const byNumber: LookUp = (table, { entry }) => {
  if (!entry) return undefined;
  const { prefixes, numbers } = entry;
  const starts = ['', ...prefixes.flatMap((prefix) => [prefix, `${prefix} `])];
  const texts = starts.flatMap((start) => numbers.map((number) => adqlText(start + number)));
  const tests = findNumberColumns(table.columns)
    .filter((found) => found.prefixes === prefixes && (isSmall(table) || found.column.indexed))
    .map(({ column: { name, type } }) =>
      type === 'text'
        ? `${formatName(name)} IN (${texts.join(', ')})`
        : `${formatName(name)} = ${numbers[0]}`,
    );
  return positionWhere(table, tests);
};

/** In a small table that has the parts of a star's name in columns of their own. */
export const byConstellation: LookUp = (table, { star }) => {
  const textColumn = (pattern: RegExp): string | undefined =>
    table.columns.find(({ name, type }) => type === 'text' && pattern.test(name))?.name;
  const constellation = textColumn(/^(constellation|const?|cst)$/i);
  if (!star || !constellation || !isSmall(table)) return undefined;
  const { designation } = star;
  const column = textColumn(/^\d+$/.test(designation) ? /^flamsteed$/i : /^bayer$/i);
  // α Cen is listed as its components, α1 and α2.
  const components = /\d$/.test(designation) ? [''] : ['', ...Array.from('123456789')];
  const texts = components.map((component) => adqlText(designation + component)).join(', ');
  return (
    column &&
    positionWhere(table, [
      `${formatName(constellation)} = ${adqlText(star.constellation)} AND ${formatName(column)} IN (${texts})`,
    ])
  );
};

/** In a small table's columns of other names, such as `common_names` or `assoc1`. A cell may list several. */
export const byOtherName: LookUp = (table, { patterns, keys }) => {
  const columns = table.columns.filter(
    ({ name, type }) => type === 'text' && OTHER_NAMES.test(name),
  );
  const tests = (isSmall(table) ? columns.slice(0, MAX_OTHER_COLUMNS) : []).map(({ name }) => {
    const column = formatName(name);
    const listed = `(',' || REPLACE(REPLACE(REPLACE(${column}, ' '), ';', ','), '|', ',') || ',')`;
    const anyLike = (text: string, all: readonly string[]): string =>
      all.map((pattern) => `${text} ILIKE ${adqlText(`%${pattern}%`)} ESCAPE '!'`).join(' OR ');
    const whole = keys.map((key) => `,${key.replace(/[%_!]/g, '!$&')},`);
    // The first test is quick, and leaves few rows for the exact one.
    return `CASE WHEN ${anyLike(column, patterns)} THEN CASE WHEN ${anyLike(listed, whole)} THEN 1 END END = 1`;
  });
  return positionWhere(table, tests);
};

/** A clause for a look-up's end. The name of a double star, such as δ Cep, means its brighter part. */
export function brightestFirst(table: PublishedTable): string {
  const magnitude = table.columns.find(
    ({ name, type, ucd = '' }) =>
      /^(float|double)$/.test(type) && (/^phot\.mag/i.test(ucd) || /^v_?mag$/i.test(name)),
  );
  return magnitude && isSmall(table) ? ` ORDER BY ${formatName(magnitude.name)}` : '';
}

function isSmall(table: PublishedTable): boolean {
  return (listedRowCount(table) ?? Infinity) <= MAX_ROWS_WITHOUT_INDEX;
}

function positionWhere(table: PublishedTable, tests: readonly string[]): string | undefined {
  const [ra, dec] = table.layout?.position?.map(formatName) ?? [];
  if (!ra || !dec || tests.length === 0) return undefined;
  // As text, since a union would widen one table's floats to another's doubles, and add false digits.
  const position = `CAST(${ra} AS VARCHAR) AS ra, CAST(${dec} AS VARCHAR) AS de`;
  return `${position} FROM ${publicName(table)} WHERE (${tests.join(' OR ')}) AND ${ra} >= 0 AND ${dec} BETWEEN -90 AND 90`;
}
