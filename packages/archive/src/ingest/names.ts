import { distinctNames } from '@almagest/formats';
import { DEFAULT_SCHEMA, type TableName } from '../catalog/metadata';
import { invalid, quoted } from '../errors';

const RESERVED_SCHEMAS = /^(tap_schema|tap_upload|adql|almagest|information_schema|pg_.*)$/;

/** Reads `name` or `schema.name`, in lower case. */
export function readTableName(text: string): TableName {
  const match = /^(?:([a-z]\w{0,62})\.)?([a-z]\w{0,62})$/.exec(text.toLowerCase());
  const [, schema = DEFAULT_SCHEMA, name] = match ?? [];
  if (!name) {
    throw invalid(
      `${quoted(text)} cannot name a table. Use a letter and then up to 62 letters, digits or underscores, perhaps after a schema and a dot.`,
    );
  }
  requireOpenSchema(schema);
  return { schema, name };
}

/** Names that can be typed in a query without quotes: `B-Mag` becomes `b_mag`. */
export function columnNames(headers: readonly string[]): string[] {
  const plain = headers.map((header, index) => {
    const words = header
      .normalize('NFC')
      .toLowerCase()
      .match(/[\p{L}\p{N}_]+/gu);
    return words?.join('_') ?? `col${index + 1}`;
  });
  return distinctNames(plain);
}

export function requireOpenSchema(schema: string): void {
  if (RESERVED_SCHEMAS.test(schema.toLowerCase()))
    throw invalid(`The schema ${quoted(schema)} is reserved. Choose another.`);
}

export function columnName(header: string): string {
  return columnNames([header])[0] ?? header;
}
