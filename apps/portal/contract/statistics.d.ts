// What the API tells the portal of a table's rows. All of it is of the rows that the caller may see.

/** Values are text, so that no digit is lost. */
export type Range = readonly [least: string, most: string];

/** A cell of the sky by its south-western corner, and the rows in it. */
export type SkyCell = readonly [ra: number, dec: number, rows: number];

/** What a table holds, in brief. A fact that would take a long read is absent. */
export interface Holding {
  readonly rows: number | undefined;
  readonly time: { readonly column: string; readonly range: Range } | undefined;
  readonly coverage: { readonly degrees: number; readonly cells: readonly SkyCell[] } | undefined;
  /** Whether a fact is absent for that reason. `full=1` asks for it all the same. */
  readonly isPartial: boolean;
}

export interface ColumnStatistics {
  readonly name: string;
  readonly nulls: number;
  readonly range: Range | undefined;
  /** The most frequent first. Absent for measurements, and where no value comes twice. */
  readonly values: readonly (readonly [value: string, rows: number])[] | undefined;
  readonly hasMoreValues: boolean;
}

export interface TableStatistics {
  /** How many rows were read. */
  readonly rows: number;
  /** Whether the table has more. */
  readonly isPartial: boolean;
  readonly columns: readonly ColumnStatistics[];
}

/** The rows of one table in a cone. */
export interface ConeCount {
  readonly table: string;
  readonly rows: number;
  /** Counting stops at a limit. */
  readonly hasMore: boolean;
}
