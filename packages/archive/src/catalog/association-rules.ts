// The rules by which a frame gets its calibrations and its reduced products. They are stored as JSON
// with a table's other features, so a released key must keep its meaning.

/** DataLink's terms for what a calibration is used as. The last stands for all others, such as arcs. */
export const CALIBRATION_ROLES = ['dark', 'flat', 'bias', 'calibration'] as const;

export type CalibrationRole = (typeof CALIBRATION_ROLES)[number];

/** How far a calibration's value may be from the frame's. */
export interface Tolerance {
  readonly column: string;
  readonly amount: number;
  /** The amount is in percent of the frame's value, and not in the column's unit. */
  readonly isPercent: boolean;
}

export interface CalibrationKind {
  readonly name: string;
  readonly role: CalibrationRole;
  /** An ADQL condition for the rows that are of this kind. */
  readonly where: string;
  /** An ADQL condition for the rows that get this kind, in place of the rules' own. */
  readonly for?: string | undefined;
  /** The columns that must be equal. */
  readonly match: readonly string[];
  readonly within: readonly Tolerance[];
  /** How long before or after the frame it may have been taken. */
  readonly days: number;
  /** How many a frame gets at most. */
  readonly take: number;
}

export interface CalibrationRules {
  /** A column with a time, or with a number of days. */
  readonly time: string;
  /** An ADQL condition for the rows that get calibrations. Without it, those that are of no kind do. */
  readonly for?: string | undefined;
  readonly kinds: readonly CalibrationKind[];
}

/** A frame's products are the rows of `table` that have the frame's values in these columns. */
export interface ProductLink {
  /** As it is written in a query. */
  readonly table: string;
  readonly match: readonly { readonly frame: string; readonly product: string }[];
  /** An ADQL condition on the products' table. */
  readonly where?: string | undefined;
}
