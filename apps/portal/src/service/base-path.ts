/**
 * The path of PUBLIC_URL, such as `/archive`, which the API writes into each page as it serves it.
 * `Link` and the router add it by themselves, and so does `request`.
 */
function basePath(): string {
  return typeof document === 'undefined' ? '' : (document.documentElement.dataset.basePath ?? '');
}

/** The path on this host of one of the service's routes, such as `/tap`. */
export function pathOnHost(route: string): string {
  return basePath() + route;
}

/** The address of the whole service, for other programs. It has no slash at its end. */
export function serviceUrl(): string {
  return location.origin + basePath();
}

/** What `usePathname` gives, but as the browser has it now. */
export function currentPage(): string {
  return location.pathname.slice(basePath().length);
}

/** A name in the browser's storage, which all archives on one host share. */
export function storedName(name: string): string {
  return basePath() ? `${basePath()} ${name}` : name;
}
