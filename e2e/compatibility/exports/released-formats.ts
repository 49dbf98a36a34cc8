// The types that @almagest/formats exported in release 0.1.0, as its build declared them. Never edit them.

type ScalarType = 'boolean' | 'short' | 'int' | 'long' | 'float' | 'double' | 'text';

type ShapeType = 'point' | 'circle' | 'polygon';

export type FieldType = ScalarType | `${ScalarType}[]` | ShapeType | 'date' | 'timestamp';

export interface Field {
  readonly name: string;
  readonly type: FieldType;
  readonly unicode?: boolean | undefined;
  readonly arraysize?: string | undefined;
  readonly unit?: string | undefined;
  readonly ucd?: string | undefined;
  readonly utype?: string | undefined;
  readonly xtype?: string | undefined;
  readonly description?: string | undefined;
}

export interface RowBatch {
  readonly bytes: Buffer;
  readonly count: number;
}

export interface LinkService {
  readonly column: string;
  readonly url: string;
}

export interface OutgoingTable {
  readonly fields: readonly Field[];
  readonly batches: AsyncIterable<RowBatch>;
  readonly overflowed?: () => boolean;
  readonly infos?: Readonly<Record<string, string>>;
  readonly links?: LinkService | undefined;
}

export interface WriteOptions {
  readonly namesAsIds?: boolean;
  readonly spoolFolder?: string;
}

type Writer = (table: OutgoingTable, options?: WriteOptions) => AsyncIterable<Buffer>;

export interface Format {
  readonly names: readonly [string, ...string[]];
  readonly mediaTypes: readonly [string, ...string[]];
  readonly extension: string;
  readonly standardId?: string;
  readonly maxColumns?: number;
  readonly compressed?: boolean;
  readonly write: Writer;
}

export type Cell = string | null | readonly (string | null)[];

export type Row = readonly Cell[];

export interface IncomingField extends Field {
  readonly blank?: boolean | undefined;
}

export interface IncomingTable {
  readonly fields: readonly IncomingField[];
  readonly description?: string | undefined;
  readonly rowCount?: number | undefined;
  readonly notes?: readonly string[];
  readonly rows: () => AsyncIterable<readonly Row[]>;
}

export interface ReadOptions {
  readonly maxBytes?: number;
  readonly spoolFolder?: string;
  readonly pick?: string | undefined;
  readonly encoding?: string | undefined;
  readonly dateOrder?: 'dmy' | 'mdy' | undefined;
  readonly decimal?: 'point' | 'comma' | undefined;
  readonly keepsText?: (name: string) => boolean;
  readonly signal?: AbortSignal;
  readonly chunkSize?: number;
}

export interface VotableType {
  readonly datatype: string;
  readonly arraysize?: string | undefined;
  readonly xtype?: string | undefined;
}

export interface Card {
  readonly kind: 'string' | 'other';
  readonly value: string;
  readonly comment: string;
}

type InferredType = Extract<
  FieldType,
  'int' | 'long' | 'double' | 'boolean' | 'date' | 'timestamp' | 'text'
>;

export interface TextColumn extends Omit<Field, 'type'> {
  readonly allowed: readonly InferredType[];
}

export interface Markup {
  readonly xml: string;
}
