import { posix } from 'node:path';

/** PyKOA makes subfolders for the products of these instruments only. */
const HAS_SUBFOLDERS = /^(hires|nirspec)$/i;

/** A frame's products, as PyKOA is told of them. */
export interface ProductList {
  /** The part of the answer that PyKOA reads. */
  readonly result: object;
  /** For each of the paths, the `filehand` by which PyKOA will ask for it. */
  readonly filehands: readonly string[];
}

/** `paths` are relative, and differ from each other unless they are of different tables. */
export function productList(instrument: string, paths: readonly string[]): ProductList {
  const hasSubfolders = HAS_SUBFOLDERS.test(instrument);
  const shared = sharedFolders(paths);
  // In a list with subfolders, each file needs one.
  const lacksFolder = paths.some((path) => path.split('/').length === shared.length + 1);
  const depth = hasSubfolders && lacksFolder ? Math.max(0, shared.length - 1) : shared.length;
  const prefix = ['', ...shared.slice(0, depth)].join('/');
  const below = paths.map((path) => path.split('/').slice(depth));
  const names = withoutRepeats(below.map((parts) => parts.join(hasSubfolders ? '/' : '_')));
  const common = { nlev1file: paths.length, lev1subdir_prefix: prefix };
  if (!hasSubfolders)
    return {
      result: { ...common, lev1file: names },
      filehands: names.map((name) => `${prefix}/${name}`),
    };

  const data = [...new Set(names.map((name) => posix.dirname(name)))].map((subdir) => ({
    subdir,
    lev1files: names.flatMap((name) =>
      posix.dirname(name) === subdir ? posix.basename(name) : [],
    ),
  }));
  return {
    result: { ...common, data },
    filehands: names.map((name) => `${prefix}/${posix.dirname(name)}/${posix.basename(name)}`),
  };
}

/** The folders with which all the paths begin. */
function sharedFolders(paths: readonly string[]): string[] {
  const [first = [], ...others] = paths.map((path) => path.split('/').slice(0, -1));
  const differs = first.findIndex((folder, at) => others.some((other) => other[at] !== folder));
  return differs < 0 ? first : first.slice(0, differs);
}

/** PyKOA passes over a file whose name it has saved already, so a repeated name gets a number before it. */
function withoutRepeats(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let free = name;
    for (let number = 2; taken.has(free); number++)
      free = posix.join(posix.dirname(name), `${number}_${posix.basename(name)}`);
    taken.add(free);
    return free;
  });
}
