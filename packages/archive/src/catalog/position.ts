import type { CoordinateSystem, Field } from '@almagest/formats';

export interface Position<F extends Field = Field> {
  readonly ra: F;
  readonly dec: F;
}

/** Usual pairs of names for ICRS or J2000 degrees, the likeliest first. */
const NAMES = [
  'ra dec',
  'ra de',
  'ra decl',
  's_ra s_dec',
  'ra_icrs de_icrs',
  'ra_icrs dec_icrs',
  'raj2000 dej2000',
  'raj2000 decj2000',
  '_raj2000 _dej2000',
  'ra_j2000 dec_j2000',
  'ra2000 dec2000',
  'ra_deg dec_deg',
  'radeg dedeg',
  'radeg decdeg',
  'alpha_j2000 delta_j2000',
  'right_ascension declination',
  'rastr decstr',
  'ra_hms dec_dms',
  'clon clat',
].map((pair) => pair.split(' '));

const UCDS = [
  ['pos.eq.ra;meta.main', 'pos.eq.dec;meta.main'],
  ['pos_eq_ra_main', 'pos_eq_dec_main'],
  ['pos.eq.ra', 'pos.eq.dec'],
];

/** The columns that hold a table's main position in degrees, by their UCDs or else their names. */
export function findPosition<F extends Field>(fields: readonly F[]): Position<F> | undefined {
  const angles = fields.filter(
    ({ type, unit, coordinateSystem }) =>
      ['double', 'float', 'int'].includes(type) &&
      (!unit || /^deg(rees?)?$/i.test(unit)) &&
      isIcrs(coordinateSystem),
  );
  return namedAsPosition(angles)[0];
}

/** FK5 at J2000 counts, since it differs by 0.03″ at most. So does a frame that is not stated. */
export function isIcrs({ system = 'ICRS', equinox = 'J2000' }: CoordinateSystem = {}): boolean {
  return (
    /^icrs$/i.test(system) ||
    (/fk5$/i.test(system) && /^J?2000(\.0*)?$/.test(equinox) && !system.startsWith('ecl'))
  );
}

/** The pairs of columns whose UCDs or names suggest a position, the likeliest first. */
export function namedAsPosition<F extends Field>(fields: readonly F[]): Position<F>[] {
  const pairs = (
    key: 'ucd' | 'name',
    wanted: readonly (readonly string[])[],
  ): (F | undefined)[][] =>
    wanted.map((pair) =>
      pair.map((text) => fields.find((field) => field[key]?.toLowerCase() === text)),
    );
  return [...pairs('ucd', UCDS), ...pairs('name', NAMES)].flatMap(([ra, dec]) =>
    ra && dec ? [{ ra, dec }] : [],
  );
}
