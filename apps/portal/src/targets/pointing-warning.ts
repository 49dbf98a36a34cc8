import { counted } from '../site/format';

const MOST_NAMED = 3;

/** For cutouts around targets whose position is only a telescope's pointing. Undefined if there are none. */
export function pointingWarning(labels: readonly string[]): string | undefined {
  const distinct = [...new Set(labels)];
  if (distinct.length === 0) return undefined;
  const named = distinct.slice(0, MOST_NAMED).map((label) => `“${label}”`);
  const rest = distinct.length - named.length;
  const targets = new Intl.ListFormat('en-GB').format(
    rest > 0 ? [...named, counted(rest, 'other target')] : named,
  );
  return `For ${targets}, the position is where the telescope pointed, so a small cutout may miss the target. Give coordinates in place of the name, or choose a larger size.`;
}
