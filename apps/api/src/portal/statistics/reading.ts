import { publicName, type PublishedTable } from '@almagest/archive';

/** Runs ADQL as the caller, so that it reads no hidden row. */
export type Read = (query: string) => Promise<readonly (readonly unknown[])[]>;

/** Whether a table has more rows than this. It reads no further. */
export async function exceeds(rows: number, table: PublishedTable, read: Read): Promise<boolean> {
  const found = await read(`SELECT TOP 1 1 FROM ${publicName(table)} OFFSET ${rows}`);
  return found.length > 0;
}

/** JSON would round a 64-bit integer. */
export function exactly(expression: string, type: string): string {
  return type === 'long' ? `CAST(${expression} AS VARCHAR)` : expression;
}

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}
