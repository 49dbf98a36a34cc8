import type { PublishedTable } from '../catalog/metadata';
import { joinIntervals, type Interval } from './intervals';
import { MOC_CELLS, MOC_ORDER } from './moc';

/** These keep a record small. Past them, the narrowest gaps are counted as covered. */
const [MAX_SKY_RUNS, MAX_PERIODS] = [2000, 20];

/** Times are grouped by so many days, and only the gaps between groups are seen. */
const GROUP_DAYS = 32;

/** The years 1858 to 2132. Other values, such as 0 and -999, stand for unknown times. */
const [FIRST_MJD, LAST_MJD] = [1, 100_000];

/** No query of this file gives more rows. */
export const MAX_MEASURED_ROWS = MOC_CELLS;

/** Where and when the public rows of a table lie. It is stored as JSON. */
export interface Coverage {
  /** Runs of the cells that hold a row's position, as `asciiMoc` takes them. */
  readonly sky: readonly Interval[];
  /** In whole modified Julian days. */
  readonly periods: readonly Interval[];
  /** The position of one row, in degrees, for a query that must find something. */
  readonly example?: readonly [ra: number, dec: number] | undefined;
  /** The widest field of view, in degrees. */
  readonly widestField?: number | undefined;
}

/** Rows whose coverage is wanted. All but `name` and `sources` is ADQL. */
export interface Selection {
  /** Its coverage is stored under this. */
  readonly name: string;
  /** The stored tables that its rows come from. */
  readonly sources: readonly PublishedTable[];
  readonly table: string;
  readonly where?: string | undefined;
  readonly position?: readonly [ra: string, dec: string] | undefined;
  /** As modified Julian dates. */
  readonly time?: readonly [start: string, end: string] | undefined;
  readonly fieldOfView?: string | undefined;
}

/** Runs ADQL as an anonymous caller. */
export type Read = (query: string) => Promise<readonly (readonly unknown[])[]>;

export async function measure(selection: Selection, read: Read): Promise<Coverage> {
  const { table, where, position, time, fieldOfView } = selection;
  const rowsWith = (condition: string): string =>
    `FROM ${table} WHERE ${condition}${where ? ` AND (${where})` : ''}`;
  const numbers = async (query: string): Promise<number[][]> =>
    (await read(query)).map((row) => row.map(Number));

  async function readSky(ra: string, dec: string): Promise<Pick<Coverage, 'sky' | 'example'>> {
    const rows = rowsWith(`${ra} BETWEEN -360 AND 360 AND ${dec} BETWEEN -90 AND 90`);
    const cells = await numbers(
      `SELECT DISTINCT ivo_healpix_index(${MOC_ORDER}, ${ra}, ${dec}) ${rows}`,
    );
    const runs = cells.map(([cell = 0]): Interval => [cell, cell + 1]);
    // The order makes it the same row each time, so that the record does not change for nothing.
    const [[lon, lat] = []] = await numbers(`SELECT TOP 1 ${ra}, ${dec} ${rows} ORDER BY 2, 1`);
    const hasRows = lon !== undefined && lat !== undefined;
    return {
      sky: joinIntervals(runs, MAX_SKY_RUNS),
      example: hasRows ? [(lon + 360) % 360, lat] : undefined,
    };
  }

  async function readPeriods(start: string, end: string): Promise<Interval[]> {
    const isKnown = (mjd: string): string => `${mjd} BETWEEN ${FIRST_MJD} AND ${LAST_MJD}`;
    const latest = `MAX(CASE WHEN ${isKnown(end)} AND ${end} > ${start} THEN ${end} ELSE ${start} END)`;
    const groups = await numbers(
      `SELECT FLOOR(${start} / ${GROUP_DAYS}.0), MIN(${start}), ${latest} ${rowsWith(isKnown(start))} GROUP BY 1`,
    );
    return joinIntervals(
      groups.map(([, first = 0, last = 0]) => [Math.floor(first), Math.floor(last) + 1]),
      MAX_PERIODS,
    );
  }

  async function readWidest(width: string): Promise<number | undefined> {
    const [[widest] = []] = await numbers(
      `SELECT MAX(${width}) ${rowsWith(`${width} BETWEEN 0 AND 360`)}`,
    );
    return widest || undefined;
  }

  return {
    ...(position ? await readSky(...position) : { sky: [] }),
    periods: time ? await readPeriods(...time) : [],
    widestField: fieldOfView === undefined ? undefined : await readWidest(fieldOfView),
  };
}

/** What several tables cover together. */
export function unionOf(coverages: readonly Coverage[]): Coverage {
  return {
    sky: joinIntervals(
      coverages.flatMap(({ sky }) => sky),
      MAX_SKY_RUNS,
    ),
    periods: joinIntervals(
      coverages.flatMap(({ periods }) => periods),
      MAX_PERIODS,
    ),
  };
}
