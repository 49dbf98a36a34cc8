import { publicName, type TableName } from './metadata';

/** Escapes exactly as the ADQL function `almagest_url_escape` does, so that ObsCore and DataLink give a file the same URL. */
function escapePath(path: string): string {
  return encodeURIComponent(path.toWellFormed())
    .replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll('%2F', '/');
}

/** A file's name in URLs and in a ZIP: the value in its row, without a leading `/` or `./`. */
export function relativePath(value: string): string {
  return value.replace(/^(\.?\/)+/, '');
}

/** The values that a row may have for a path. */
export function spellingsOf(path: string): string[] {
  return ['', '/', './'].map((start) => start + relativePath(path));
}

export function filesUrl(table: TableName, serviceUrl: string): string {
  return `${serviceUrl}/files/${escapePath(publicName(table))}`;
}

/** Gives the address of each of a table's files. */
export function fileUrls(table: TableName, serviceUrl: string): (path: string) => string {
  const start = filesUrl(table, serviceUrl);
  return (path) => `${start}/${escapePath(relativePath(path))}`;
}

/** What a row's value replaces in the address of a file in another archive. */
export const PATH_MARK = '{path}';

export function linkUrl(template: string, value: string): string {
  // The operator may have written characters that cannot stand in a header.
  return new URL(template.replaceAll(PATH_MARK, escapePath(value))).href;
}

/** A file's `obs_publisher_did` is this prefix and then its path, unless the ObsCore mapping states another. */
export function defaultIdPrefix(table: TableName): string {
  return `ivo://x-unregistered/${escapePath(publicName(table))}?`;
}

/** An ID that names the file's table too, and so is never taken for another table's file of the same path. */
export function defaultIdOf(table: TableName, value: string): string {
  return defaultIdPrefix(table) + escapePath(relativePath(value));
}
