import { formatName } from '@almagest/adql';
import type { ColumnInfo, TableInfo, TimeColumn } from '../../contract';
import { axisOf, isCircular, sizeOf } from '../conditions/angles';
import { readPeriod } from '../conditions/periods';
import { whyNoTime } from '../conditions/times';
import type { Test } from '../conditions/test';
import { OPERATORS, pairsIn, takesList } from './operators';
import type { Condition, Search } from './search';

export interface ColumnTest {
  readonly column: ColumnInfo;
  readonly test: Test;
  /** For a list of texts, those that may have been cut at a comma of their own. */
  readonly pairs: readonly string[];
}

export function qualified(name: string, alias: string): string {
  return alias + formatName(name);
}

/** The column that was typed, in any letter case. */
export function columnNamed({ columns }: TableInfo, typed: string): ColumnInfo | undefined {
  const wanted = typed.trim();
  return (
    columns.find(({ name }) => name === wanted) ??
    columns.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())
  );
}

export function requireColumn(table: TableInfo, typed: string): ColumnInfo {
  const column = columnNamed(table, typed);
  const advice = /\w\s*[-+*/(]/.test(typed) ? ' A formula needs the ADQL editor.' : '';
  if (!column) throw new Error(`${table.listedAs} has no column “${typed.trim()}”.${advice}`);
  return column;
}

/** Undefined for a condition of which nothing is filled in. One that is half filled in throws. */
export function readCondition(
  { column: name, operator: key, value }: Condition,
  table: TableInfo,
): ColumnTest | undefined {
  const operator = OPERATORS.get(key);
  if (!operator) throw new Error(`There is no test “${key}”. Choose another.`);
  const needsValue = operator.needs !== 'nothing';
  if (!name.trim()) {
    if (needsValue && !value.trim()) return undefined;
    throw new Error('A condition has no column. Choose one, or remove the condition.');
  }
  const column = requireColumn(table, name);
  if (needsValue && !value.trim())
    throw new Error(
      `The condition on ${column.name} has no value. Give one, or remove the condition.`,
    );
  const axis = column.type === 'text' && /^([<>]=?|range)$/.test(key) && axisOf(column);
  if (axis) {
    const inDegrees = table.position?.[axis === 'ra' ? 0 : 1];
    throw new Error(
      `${column.name} holds text, in which a search cannot compare angles. ${inDegrees ? `Use ${inDegrees}, which takes the same values.` : 'Filter the result instead.'}`,
    );
  }
  const pairs = takesList(key) && column.type === 'text' ? pairsIn(value) : [];
  return { column, test: operator.read(column, value), pairs };
}

export function timeColumnOf({ time }: Search, { timeColumns }: TableInfo): TimeColumn | undefined {
  return timeColumns.find(({ name }) => name === time) ?? timeColumns[0];
}

/** From and To, as tests of the time column. */
export function readTimeRange(
  search: Search,
  table: TableInfo,
): Record<'from' | 'to', ColumnTest | undefined> {
  const time = timeColumnOf(search, table);
  const [from, to] = [readPeriod(search.from), readPeriod(search.to)];
  if (time && from && to && (to.hasClock ? from.start > to.start : from.start >= (to.end ?? '')))
    throw new Error('From is later than To.');
  const bound = (
    label: string,
    operator: string,
    typed: string,
    month: string,
  ): ColumnTest | undefined => {
    // A bare year is a time here, although a column of Julian dates would take it for a number.
    const value = typed.trim().replace(/^\d{4}$/, `$&-${month}`);
    if (time && value && !readPeriod(value) && !/^[\d.]+$/.test(value))
      throw new Error(whyNoTime(label, value));
    return time && value ? readCondition({ column: time.name, operator, value }, table) : undefined;
  };
  return { from: bound('From', '>=', search.from, '01'), to: bound('To', '<=', search.to, '12') };
}

/** A row with a start and an end passes if any of it lies between From and To. */
function timeConditionsOf(search: Search, table: TableInfo, alias: string): string[] {
  const time = timeColumnOf(search, table);
  if (!time) return [];
  const { from, to } = readTimeRange(search, table);
  const start = qualified(time.name, alias);
  const end = time.end ? `COALESCE(${qualified(time.end, alias)}, ${start})` : start;
  return [from?.test.toAdql(end) ?? [], to?.test.toAdql(start) ?? []].flat();
}

export function programCondition({ program }: Search, table: TableInfo): Condition | undefined {
  if (!table.programColumn || !program.trim()) return undefined;
  const operator = program.includes(',') ? 'in' : '=';
  return { column: table.programColumn, operator, value: program };
}

/** Program and the conditions. Throws what is wrong with them. */
export function testsOf(search: Search, table: TableInfo): ColumnTest[] {
  return [programCondition(search, table), ...search.conditions].flatMap(
    (condition) => (condition && readCondition(condition, table)) ?? [],
  );
}

/** An autumn's RA ≥ 22h and RA ≤ 4h cannot both hold. */
function refuseOpenRing({ conditions }: Search, table: TableInfo): void {
  const ends = (sign: string): Condition[] =>
    conditions.filter(({ operator }) => operator.startsWith(sign) && operator !== '<>');
  for (const low of ends('>')) {
    const column = columnNamed(table, low.column);
    const high = ends('<').find((other) => columnNamed(table, other.column) === column);
    if (!column || !high || !isCircular(column, low.value)) continue;
    if (sizeOf(column, low.value.trim()) > sizeOf(column, high.value.trim()))
      throw new Error(
        `No row can meet both conditions on ${column.name}. For a range through zero, choose “is in the range” with ${low.value}..${high.value}.`,
      );
  }
}

/** The form's conditions as ADQL. Throws what is wrong with them. */
export function conditionsOf(search: Search, table: TableInfo, alias: string): string[] {
  const tests = testsOf(search, table);
  refuseOpenRing(search, table);
  return [
    ...timeConditionsOf(search, table, alias),
    ...tests.map(({ column, test }) => test.toAdql(qualified(column.name, alias))),
  ];
}

/** The form's order as ADQL, if it has one. */
export function orderOf({ sort }: Search, table: TableInfo, alias: string): string | undefined {
  const name = sort.replace(/^-/, '');
  if (!name.trim()) return undefined;
  const direction = sort.startsWith('-') ? ' DESC NULLS LAST' : '';
  return qualified(requireColumn(table, name).name, alias) + direction;
}

/** What the user should know of some tests. What is wrong with them is shown once, for the whole form. */
export function remarkOn(read: () => readonly (ColumnTest | undefined)[]): string | undefined {
  try {
    return read().find((found) => found?.test.remark)?.test.remark;
  } catch {
    return undefined;
  }
}
