import type { Catalog, Column, DataType, Meaning } from './catalog';
import { smallerLimit } from './check/select';
import { uniqueNames } from './check/select-list';
import { checkStatement } from './check/statement';
import type { Diagnostic } from './diagnostics';
import { Emitter } from './emit/emitter';
import { parse, type ParseOptions } from './parse';
import { Reporter } from './reporter';
import { operation } from './tree/expressions';
import type { Field } from './tree/nodes';
import { resultType } from './tree/types';

export interface TranslateOptions extends Omit<ParseOptions, 'functions'> {
  /** The SQL returns no more rows than this, whatever the query asks for. */
  readonly maxRows?: number;
}

export interface ResultColumn<C extends Column = Column> extends Meaning {
  /** Unique within the result. */
  readonly name: string;
  readonly type: DataType;
  readonly unicode: boolean;
  /** The catalog's column, if this is that column unchanged. */
  readonly source: C | undefined;
}

export interface Translation<C extends Column = Column> {
  /** One SELECT for PostgreSQL, which needs pgSphere and `SUPPORT_SQL`. */
  readonly sql: string;
  readonly columns: readonly ResultColumn<C>[];
  /** Things that are valid but often a mistake. */
  readonly warnings: readonly Diagnostic[];
}

/** Translates ADQL to SQL. Throws an `AdqlError` that says what is wrong and where. */
export function translate<C extends Column>(
  text: string,
  catalog: Catalog<C>,
  options: TranslateOptions = {},
): Translation<C> {
  const reporter = new Reporter(text, options.strict ?? false);
  const { commonTables, query } = checkStatement(parse(text, options), catalog, reporter);
  const fields = query.columns.map(asReturned);
  const limit = smallerLimit(query.limit, options.maxRows);
  const statement = new Emitter(reporter).statement({
    commonTables,
    query: { ...query, columns: fields, limit },
  });
  const names = uniqueNames(fields.map(({ name }) => name));
  const columns = fields.map((column, index) =>
    describeColumn<C>({ ...column, name: names[index] ?? column.name }),
  );
  return { sql: statement, columns, warnings: reporter.warnings };
}

function asReturned({ name, value }: Field): Field {
  if (value.type !== 'polygon' || value.source?.xtype !== 'adql:REGION') return { name, value };
  const text = operation('text', 'POLYGON_TO_STCS', [value]);
  return { name, value: { ...text, meaning: value.meaning, source: value.source } };
}

function describeColumn<C extends Column>({ name, value }: Field): ResultColumn<C> {
  const { unit, ucd, description, scaled } = value.meaning ?? {};
  return {
    name,
    type: resultType(value.type),
    unicode: value.unicode ?? false,
    unit: scaled || unit === '' ? undefined : unit,
    ucd,
    description,
    source: value.source as C | undefined,
  };
}
