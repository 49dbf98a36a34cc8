import { formatName } from '@almagest/adql';
import { adqlText } from '../../catalog/adql-text';
import type { CalibrationKind, CalibrationRules } from '../../catalog/association-rules';
import { columnOf, publicName } from '../../catalog/metadata';
import { enclosed } from '../../catalog/obscore/mapping';
import type { FileTable } from '../file-keys';
import type { Candidate } from './shortlist';

const DAY_MILLISECONDS = 86_400_000;

/** PostgreSQL searches the index once for each stretch of time. With more, the nearest are joined. */
const MAX_STRETCHES = 200;

/** The years that ADQL can write. */
const [FIRST_TIME, LAST_TIME] = [
  Date.parse('0001-01-01T00:00:00Z'),
  Date.parse('9999-12-31T23:59:59Z'),
];

/** A frame or a calibration, with what the rules ask of it. Its time is NaN if it has none. */
export interface RuledRow extends Candidate {
  /** For each kind: whether a frame gets it, or whether a calibration is of it. */
  readonly kinds: readonly boolean[];
  readonly cell: (column: string) => unknown;
}

export type Stretch = readonly [from: number, to: number];

/** The ADQL that reads a table's frames and calibrations for its rules. */
export class RuleQueries {
  /** A day, in the unit of the rows' times. */
  readonly day: number;
  private readonly compared: readonly string[];
  private readonly file: string;
  private readonly time: string;

  constructor(
    private readonly table: FileTable,
    private readonly rules: CalibrationRules,
  ) {
    this.day = /^(date|timestamp)$/.test(columnOf(table, rules.time).type) ? DAY_MILLISECONDS : 1;
    this.compared = [
      ...new Set(
        rules.kinds.flatMap(({ match, within }) => [
          ...match,
          ...within.map(({ column }) => column),
        ]),
      ),
    ];
    [this.file, this.time] = [formatName(table.source.column), formatName(rules.time)];
  }

  /** `list` has literals for the file column. */
  frames(list: string): string {
    return `${this.select(this.getsEachKind())} WHERE ${this.file} IN (${list}) ORDER BY 2`;
  }

  /** The files of the latest rows that get any calibration. */
  latestFrames(count: number): string {
    const getsAny = this.getsEachKind().map(enclosed).join(' OR ');
    return `SELECT TOP ${count} ${this.file} FROM ${publicName(this.table)} WHERE (${getsAny}) AND ${this.time} IS NOT NULL ORDER BY ${this.time} DESC`;
  }

  /** How many rows are of each kind, and then how many get each kind. */
  counts(): string {
    const conditions = [...this.rules.kinds.map(({ where }) => where), ...this.getsEachKind()];
    return `SELECT ${conditions.map((condition) => `SUM(${flag(condition)})`).join(', ')} FROM ${publicName(this.table)}`;
  }

  /** All calibrations of these kinds that were taken in these stretches, in order of time and value. */
  candidates(wanted: readonly CalibrationKind[], stretches: readonly Stretch[]): string {
    const during = joined(stretches).map(
      ([from, to]) => `${this.time} BETWEEN ${this.literal(from, -1)} AND ${this.literal(to, 1)}`,
    );
    const conditions = [during.join(' OR '), this.isOfAnyKind(wanted), `${this.file} IS NOT NULL`];
    const select = this.select(this.rules.kinds.map(({ where }) => where));
    return `${select} WHERE ${conditions.map(enclosed).join(' AND ')} ORDER BY 2, 1`;
  }

  /** A row of either query. */
  read(cells: readonly unknown[]): RuledRow {
    const [value, time] = cells;
    const kindsEnd = 2 + this.rules.kinds.length;
    return {
      value: String(value),
      time: this.day === 1 ? finite(time) : Date.parse(inUtc(String(time))),
      kinds: cells.slice(2, kindsEnd).map((cell) => cell === 1),
      cell: (column) => cells[kindsEnd + this.compared.indexOf(column)],
    };
  }

  private select(conditions: readonly string[]): string {
    const compared = this.compared.map((name) =>
      // JSON's numbers cannot hold every whole number of 64 bits.
      columnOf(this.table, name).type === 'long'
        ? `CAST(${formatName(name)} AS VARCHAR)`
        : formatName(name),
    );
    const values = [this.file, this.time, ...conditions.map(flag), ...compared];
    const named = values.map((value, index) => `${value} AS c${index}`);
    return `SELECT ${named.join(', ')} FROM ${publicName(this.table)}`;
  }

  private getsEachKind(): string[] {
    const isOfNoKind = `${flag(this.isOfAnyKind())} = 0`;
    return this.rules.kinds.map((kind) => kind.for ?? this.rules.for ?? isOfNoKind);
  }

  private isOfAnyKind(kinds = this.rules.kinds): string {
    return kinds.map(({ where }) => enclosed(where)).join(' OR ');
  }

  /** A bound, moved a little outwards so that rounding loses no row. */
  private literal(time: number, outwards: 1 | -1): string {
    if (this.day === 1) return String(time + outwards * Math.abs(time) * 2e-7);
    const moved = Math.min(Math.max(time + outwards * 1000, FIRST_TIME), LAST_TIME);
    return adqlText(new Date(moved).toISOString());
  }
}

function flag(condition: string): string {
  return `CASE WHEN ${enclosed(condition)} THEN 1 ELSE 0 END`;
}

/** NaN for a null, and for what is no finite number. */
export function finite(cell: unknown): number {
  const number = Number(cell ?? NaN);
  return Number.isFinite(number) ? number : NaN;
}

function inUtc(time: string): string {
  return time.includes('T') ? `${time}Z` : time;
}

/** Stretches that cover these, in order and apart, and not too many. */
export function joined(stretches: readonly Stretch[], most = MAX_STRETCHES): Stretch[] {
  const across = (gap: number, given: readonly Stretch[]): Stretch[] => {
    const result: [number, number][] = [];
    for (const [from, to] of given) {
      const last = result.at(-1);
      if (last && from - last[1] <= gap) last[1] = Math.max(last[1], to);
      else result.push([from, to]);
    }
    return result;
  };
  const apart = across(
    0,
    stretches.toSorted(([a], [b]) => a - b),
  );
  const gaps = apart.slice(1).map(([from], index) => from - (apart[index]?.[1] ?? from));
  return across(gaps.sort((a, b) => b - a)[most - 1] ?? 0, apart);
}
