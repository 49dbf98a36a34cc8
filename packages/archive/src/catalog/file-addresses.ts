import { publicName, type TableName } from './metadata';

/** As `almagest_url_escape` does it, so that ObsCore and DataLink give a file one address. */
function escapePath(path: string): string {
  return encodeURIComponent(path.toWellFormed())
    .replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll('%2F', '/');
}

/** A file's name in URLs and in a ZIP: the value in its row, without what leads up to it. */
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

export function fileUrl(table: TableName, path: string, serviceUrl: string): string {
  return `${filesUrl(table, serviceUrl)}/${escapePath(relativePath(path))}`;
}

/** Before a file's path, this makes its `obs_publisher_did`, unless the mapping has its own. */
export function defaultIdPrefix(table: TableName): string {
  return `ivo://x-unregistered/${escapePath(publicName(table))}?`;
}
