import { DEFAULT_SCHEMA, type TableName } from '@almagest/archive';

/**
 * The end of a table's identifier. An identifier ignores letter case and allows few signs, so all
 * but small letters, digits and `_` become `~` and their bytes. No two tables then share one.
 */
export function tableKey({ schema, name }: TableName): string {
  const parts = schema === DEFAULT_SCHEMA ? [name] : [schema, name];
  return `tables/${parts.map(escaped).join('.')}`;
}

function escaped(name: string): string {
  return name.replace(/[^a-z\d_]/gu, (sign) =>
    Buffer.from(sign).toString('hex').replace(/../g, '~$&'),
  );
}
