import type { Field } from './field';
import type { RowBatch } from './rows/batches';

/** A DataLink service that takes the values of a column as its IDs. */
export interface LinkService {
  readonly column: string;
  readonly url: string;
  /** Of a SODA service that takes the same IDs. */
  readonly cutoutUrl?: string | undefined;
}

/** A table on its way to a writer. Its rows can be read once. */
export interface OutgoingTable {
  readonly fields: readonly Field[];
  readonly batches: AsyncIterable<RowBatch>;
  /** Whether rows were left out. Asked after the last batch. */
  readonly overflowed?: () => boolean;
  /** Facts about the table, such as its query, for the formats that have a place for them. */
  readonly infos?: Readonly<Record<string, string>>;
  /** VOTable alone has a place for it. */
  readonly links?: LinkService | undefined;
}

export interface WriteOptions {
  /** Repeat each VOTable FIELD's name as its ID, even where that is no legal XML ID. */
  readonly namesAsIds?: boolean;
  /** For formats that must see all rows first. By default, the system's temporary folder. */
  readonly spoolFolder?: string;
  /** Called before that many more bytes go to a file in that folder. It refuses them by throwing. */
  readonly beforeSpooling?: (bytes: number) => void;
  /**
   * Called by the formats that pad all rows to one width, before their first byte. It is told the
   * size of the padded rows together, and refuses it by throwing.
   */
  readonly beforePadding?: (bytes: number) => void;
}

export type Writer = (table: OutgoingTable, options?: WriteOptions) => AsyncIterable<Buffer>;

export interface Format {
  /** The first is its own; the others are accepted too. */
  readonly names: readonly [string, ...string[]];
  readonly mediaTypes: readonly [string, ...string[]];
  readonly extension: string;
  /** Its identifier in TAPRegExt, if it has one. */
  readonly standardId?: string;
  /** The most columns that it can hold. */
  readonly maxColumns?: number;
  /** Whether gzip would gain nothing. */
  readonly compressed?: boolean;
  readonly write: Writer;
}
