import { invalid, quoted, type ArchiveError } from '@almagest/archive';

/** The rows whose key is above `after` and at most `upTo`; a bound that is missing is open. */
export interface KeyRange {
  readonly after?: string | undefined;
  readonly upTo?: string | undefined;
}

/** A column of the remote table by which its rows are paged. */
export interface PagingKey {
  readonly name: string;
  /** As a query writes it. */
  readonly written: string;
  readonly isText: boolean;
}

export function unusableKey({ name }: PagingKey, cause: string): ArchiveError {
  return invalid(
    `The table cannot be paged by ${quoted(name)}. ${cause}. Choose another column with --key.`,
  );
}

export function within(key: PagingKey, { after, upTo }: KeyRange): string[] {
  const column = key.written;
  return [
    after === undefined ? `${column} IS NOT NULL` : `${column} > ${literal(key, after)}`,
    ...(upTo === undefined ? [] : [`${column} <= ${literal(key, upTo)}`]),
  ];
}

export function withoutKey({ written }: PagingKey): string[] {
  return [`${written} IS NULL`];
}

export function literal({ isText }: PagingKey, value: string): string {
  return isText ? textLiteral(value) : value;
}

export function textLiteral(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
