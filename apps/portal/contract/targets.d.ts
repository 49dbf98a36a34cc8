// What POST /api/targets and /api/targets/text give the portal.

/** Columns count from 1. A list can lack any of them. */
export interface ListColumns {
  readonly label?: number | undefined;
  readonly ra?: number | undefined;
  readonly dec?: number | undefined;
}

/** A line that should hold a target. It has a problem, or else a position, a name or both. */
export interface ListLine {
  /** From 1, counting every line of the text. */
  readonly line: number;
  /** For a line with a problem, its text. */
  readonly label: string;
  /** ICRS degrees. With a name, it counts only if the name is not found. */
  readonly position?: readonly [ra: number, dec: number] | undefined;
  readonly name?: string | undefined;
  /** The frame that the position was converted from. */
  readonly frame?: string | undefined;
  /** For a position from a name such as J1552+2736: how many degrees off it can be. */
  readonly uncertainty?: number | undefined;
  readonly problem?: string | undefined;
}

export interface TargetList {
  /** For each column, its name in the header, or else its first value. */
  readonly columns: readonly string[];
  /** The columns that most lines were read from. */
  readonly used: ListColumns;
  readonly lines: readonly ListLine[];
  /** What was assumed in reading it, for the user to check. */
  readonly notes: readonly string[];
}

/** A file of any format as the text of a list. */
export interface ListText {
  readonly text: string;
  /** The file has several sheets or tables, and the parameter PICK can name another. */
  readonly hasOthers: boolean;
  readonly notes: readonly string[];
}
