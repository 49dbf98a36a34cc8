import { invalid, quoted, type Config } from '@almagest/archive';

/** What needs no escaping in the portal's pages and scripts, in a cookie's path and in a shell. */
const PLAIN_PATH = /^(\/[\w.~%+@=,:-]+)*$/;

/** The path of PUBLIC_URL, such as `/archive`. It is empty at the root of a host. */
export function basePathOf({ publicUrl }: Pick<Config, 'publicUrl'>): string {
  const path = publicUrl ? new URL(publicUrl).pathname.replace(/\/$/, '') : '';
  if (!PLAIN_PATH.test(path))
    throw invalid(
      `The path of PUBLIC_URL cannot be ${quoted(path)}. Between single slashes, it may have letters, digits and . _ - ~ % + @ = , :`,
    );
  return path;
}

/** A request's address from the root of the service. Undefined if it is not below the base path. */
export function withoutBasePath(url: string, basePath: string): string | undefined {
  if (!url.startsWith(basePath)) return undefined;
  const rest = url.slice(basePath.length);
  if (rest.startsWith('/')) return rest;
  return rest === '' || rest.startsWith('?') ? `/${rest}` : undefined;
}
