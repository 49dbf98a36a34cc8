import { readdir, stat } from 'node:fs/promises';
import { dirname, join, parse, sep } from 'node:path';

// A *pattern* is an absolute path in which `*` stands for any characters of a name, and `?` for one.

const WILDCARD = /[*?]/;

/** So that night10 comes after night9, on every machine. */
const IN_ORDER = new Intl.Collator('en', { numeric: true });

/** The endings count last, so that night_v2.csv comes after night.csv. */
function byName(a: string, b: string): number {
  const stem = (name: string): string => name.replace(/\.[a-z]\w*(\.gz)?$/i, '');
  return IN_ORDER.compare(stem(a), stem(b)) || IN_ORDER.compare(a, b);
}

export function hasWildcard(pattern: string): boolean {
  return WILDCARD.test(pattern);
}

/** What exists of a pattern, in the order of the names. Hidden files, and Excel's locks, match no wildcard. */
export async function expand(pattern: string): Promise<string[]> {
  if (await exists(pattern)) return [pattern];
  if (!hasWildcard(pattern)) return [];
  const { base, dir } = parse(pattern);
  const escaped = base.replace(
    /[^\w*?]/gu,
    (mark) => `\\u{${(mark.codePointAt(0) ?? 0).toString(16)}}`,
  );
  const name = new RegExp(`^${escaped.replaceAll('?', '.').replaceAll('*', '.*')}$`, 'su');
  const found: string[][] = [];
  for (const folder of await expand(dir)) {
    const entries = await readdir(folder).catch(unlessAbsent([]));
    const matching = entries.filter((entry) => name.test(entry) && !/^(\.|~\$)/.test(entry));
    found.push(matching.sort(byName).map((entry) => join(folder, entry)));
  }
  return found.flat();
}

/** The deepest folder that holds all that the patterns can match. */
export async function folderAround(patterns: readonly string[]): Promise<string> {
  const folders: string[] = [];
  for (const pattern of patterns) {
    let folder = pattern;
    while (!(await stat(folder).catch(() => undefined))?.isDirectory()) folder = dirname(folder);
    folders.push(folder);
  }
  let [around = sep] = folders;
  while (!folders.every((folder) => isWithin(around, folder))) around = dirname(around);
  return around;
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(join(folder, sep));
}

/** Whether a path is one of these, or lies below one. It takes no longer for many than for few. */
export function isWithinAny(folders: ReadonlySet<string>, path: string): boolean {
  const parent = dirname(path);
  return folders.has(path) || (parent !== path && isWithinAny(folders, parent));
}

/** A file that cannot be looked at, for lack of rights or of a disk, is not said to be gone. */
export function exists(path: string): Promise<boolean> {
  return stat(path).then(
    () => true,
    (error: unknown) => !isAbsence(error),
  );
}

function isAbsence(error: unknown): boolean {
  return /^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? '');
}

function unlessAbsent<Value>(fallback: Value): (error: unknown) => Value {
  return (error) => {
    if (isAbsence(error)) return fallback;
    throw error;
  };
}
