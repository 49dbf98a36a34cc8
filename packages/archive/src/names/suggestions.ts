// What is offered for a name that was not found.

import { BY_POSITION, MEMBER } from './spellings';

const KINDS = ['Nebula', 'Cluster', 'Galaxy', 'Galaxies'];

/**
 * `Lagoon` may be the Lagoon Nebula, `61 Cyg A` is near 61 Cyg, and `N4395` may be NGC 4395. These
 * are only suggested, since `Hercules` is more than its cluster.
 */
export function namesLike(name: string): string[] {
  const [, host, letter = ''] = MEMBER.exec(name) ?? [];
  if (host && /[B-H]/.test(letter)) return [host, `${host} ${letter.toLowerCase()}`];
  // A planet of a double star is listed with its star's letter.
  if (host) return [host, `${host} A ${letter}`, `${host} B ${letter}`];
  const [, candidateHost] = /^([KT]OI.?\d+)\.0\d$/i.exec(name) ?? [];
  if (candidateHost) return [candidateHost];
  if (/^[a-z]+\d?(-P)?-\d+$/i.test(name)) return [`${name} A`, `${name} B`];
  const [, whole] = /^(.+?)(?: ?[(=].+|(?: |(?<=\d))A| nucleus| cent(?:re|er))$/.exec(name) ?? [];
  if (whole) return [whole];
  const [, star] = /^(.{3,}) [OBAFGKM]\d(?:\.\d)? ?[IV]{1,3}[a-z]*$/.exec(name) ?? [];
  if (star) return [star];
  const [, initial, number] = /^([NI]) ?(\d{1,4})$/.exec(name) ?? [];
  if (initial) return [`${initial === 'N' ? 'NGC' : 'IC'} ${number}`];
  if (/\d ?[a-z]?$/i.test(name)) return [];
  const bare = name.replace(new RegExp(`^the | (${KINDS.join('|')})$`, 'gi'), '');
  return [bare, ...KINDS.map((kind) => `${bare} ${kind}`)].filter(
    (other) => other.toLowerCase() !== name.toLowerCase(),
  );
}

/** For when no similar name is known either. */
export function adviceOn(name: string): string {
  if (/\d\/|\d [+&] /.test(name))
    return 'If these are several objects, give each its own search or line.';
  const [, , place] = BY_POSITION.exec(name) ?? [];
  return place
    ? `Enter its coordinates, or write B${place} or J${place} for the place that its digits give.`
    : 'Enter its coordinates, or look for the name with a condition.';
}
