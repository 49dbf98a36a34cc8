// The types that @almagest/adql exported in release 0.1.0, as its build declared them. Never edit them.

type ScalarType = 'boolean' | 'short' | 'int' | 'long' | 'float' | 'double' | 'text';

type ShapeType = 'point' | 'circle' | 'polygon';

export type DataType = ScalarType | `${ScalarType}[]` | ShapeType | 'date' | 'timestamp';

interface Meaning {
  readonly unit?: string | undefined;
  readonly ucd?: string | undefined;
  readonly description?: string | undefined;
}

export interface Column extends Meaning {
  readonly name: string;
  readonly type: DataType;
  readonly unicode?: boolean | undefined;
  readonly storedAs?: string | undefined;
  readonly needsCast?: boolean | undefined;
  readonly xtype?: string | undefined;
}

export interface Table<C extends Column = Column> {
  readonly schema: string;
  readonly name: string;
  readonly columns: readonly C[];
  readonly storedAs?: readonly string[] | undefined;
  readonly definition?: (() => string) | undefined;
}

export interface Catalog<C extends Column = Column> {
  readonly tables: readonly Table<C>[];
  readonly defaultSchema?: string | undefined;
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Diagnostic {
  readonly message: string;
  readonly span: Span;
  readonly line: number;
  readonly column: number;
}

interface Limits {
  readonly maxLength: number;
  readonly maxNesting: number;
}

export interface ParseOptions extends Partial<Limits> {
  readonly strict?: boolean;
  readonly functions?: readonly string[];
}

export interface TranslateOptions extends Omit<ParseOptions, 'functions'> {
  readonly maxRows?: number;
}

export interface ResultColumn<C extends Column = Column> extends Meaning {
  readonly name: string;
  readonly type: DataType;
  readonly unicode: boolean;
  readonly source: C | undefined;
}

export interface Translation<C extends Column = Column> {
  readonly sql: string;
  readonly columns: readonly ResultColumn<C>[];
  readonly warnings: readonly Diagnostic[];
}

interface Parameter {
  readonly name: string;
  readonly type: DataType | 'any' | 'shape' | 'frame';
}

export interface FunctionReference {
  readonly name: string;
  readonly summary: string;
  readonly origin: 'adql' | 'ivo' | 'koa' | 'almagest';
  readonly feature?: 'adqlgeo' | 'adql-string' | 'adql-unit' | undefined;
  readonly topic: string;
  readonly forms: readonly string[];
  readonly signatures: readonly {
    readonly parameters: readonly Parameter[];
    readonly returns: DataType | undefined;
  }[];
}
