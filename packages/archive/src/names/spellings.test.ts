import { spellingsOf } from './spellings';

/** As the database tests a stored name: by ILIKE, and then without its spaces. */
function finds(typed: string, stored: string) {
  const { patterns, keys } = spellingsOf(typed);
  const asRegExp = (pattern: string) =>
    new RegExp(`^${pattern.replace(/[.+]/g, '\\$&').replaceAll('%', '.*')}$`, 'i');
  return (
    patterns.some((pattern) => asRegExp(pattern).test(stored)) &&
    keys.some((key) => key.toLowerCase() === stored.replaceAll(' ', '').toLowerCase())
  );
}

it.each([
  ['NGC 891', 'NGC0891'],
  ['ngc0891', 'NGC  891'],
  ['Messier 31', 'M31'],
  ['Gliese 581', 'GJ 581'],
  ['IC 80 NED01', 'IC0080 NED01'],
  ['3C 48', '3C048'],
  ['Kepler 22b', 'Kepler-22 b'],
  ['HAT P 7', 'HAT-P-7'],
  ['BD +20 2457', 'BD+20  2457'],
  ['beta Pictoris b', 'bet Pic b'],
  ['61 Cygni A', '61 Cyg A'],
  ['GJ 667Cc', 'GJ 667 C c'],
  ['47tuc', '47 Tuc'],
  ['Cen A', 'Centaurus A'],
  ['G191-B2B', 'G191B2B'],
  ['BD+26 2606', 'BD+262606'],
  ['BD+20°2457', 'BD+20 2457'],
  ['ESO 572-47', 'ESO 572-047'],
  ['MCG +8-25-12', 'MCG +08-25-012'],
])('finds %s as %s', (typed, stored) => {
  expect(finds(typed, stored)).toBe(true);
});

it.each([
  ['NGC 891', 'NGC 1891'],
  ['NGC 891', 'NGC 891A'],
  ['M 31', 'Mrk 31'],
  ['61 Cygni B', '61 Cyg'],
  ['BD-20 2457', 'BD+20 2457'],
  ['BD 20 2457', 'BD-20 2457'],
  ['TYC 1 23 1', 'TYC 12 3 1'],
  ['PKS 1830-21', 'PKS 1830-021'],
])('does not take %s for %s', (typed, stored) => {
  expect(finds(typed, stored)).toBe(false);
});
