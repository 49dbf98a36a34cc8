import type { Field } from '../field';

/**
 * A value as text, so that no digit is lost: `12`, `1.5e3`, `-Infinity`, `true`,
 * `2014-09-06T03:00:00`. An array or a shape is a list of such texts. A single NaN is read as
 * null, which is what it means in VOTable and FITS.
 */
export type Cell = string | null | readonly (string | null)[];

export type Row = readonly Cell[];

export interface IncomingField extends Field {
  /** It has no values and no declared type, so its type is a guess. */
  readonly blank?: boolean | undefined;
}

/** A table in a file. */
export interface IncomingTable {
  readonly fields: readonly IncomingField[];
  readonly description?: string | undefined;
  /** Reads the rows from the start, some at a time. */
  rows(): AsyncIterable<readonly Row[]>;
}

/** A fault in a file, in words for the person who made the file. */
export class FormatError extends Error {
  override readonly name = 'FormatError';
}

export const MAX_COLUMNS = 1600;

/** The longest line, or cell of a binary format, in bytes or characters. */
export const MAX_RECORD_LENGTH = 16 * 1024 * 1024;

/** Quotes a piece of a file for a message, cut to a readable length. */
export function excerpt(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
