import type { CoordinateSystem, Field } from '@almagest/formats';
import {
  APPARENT,
  frameMentioned,
  ICRS,
  readFrameName,
  unitNamed,
  unitsMentioned,
  type PositionUnit,
} from '@almagest/sky';

// What a column's metadata and name say of its coordinates.

/** The unit of a longitude: its own, else the one in its name or description. `other` is one such as mas. */
export function unitOfColumn({
  name,
  unit,
  description = '',
}: Field): PositionUnit | 'other' | undefined {
  if (unit && !/^-+$/.test(unit)) return unitNamed(unit) ?? unitsMentioned(unit)[0] ?? 'other';
  const mentioned = unitsMentioned(description);
  const [, ending = ''] =
    /(deg(?:rees?)?|_h|hrs?|hours?|rad(?:ians?)?)(?:_|$)/.exec(name.slice(2)) ?? [];
  return unitNamed(ending.replace('_', '')) ?? (mentioned.length === 1 ? mentioned[0] : undefined);
}

/** The frames that a column's COOSYS, name and description give, in that order, with where each stands. */
export function framesOfColumn(field: Field): { frame: string; by: string }[] {
  const { name, description = '', coordinateSystem } = field;
  const [inName = ''] = /[bj](1[89]|20)\d\d|1[89]\d\d|2000|icrs|fk[45]/.exec(name) ?? [];
  // Old catalogues say "epoch 1950" for the equinox.
  const [classic = ''] = /\b(1855|1875|1900|1950)(?=\.0\b|[^.\d]|$)/.exec(description) ?? [];
  const stated = [
    [coordinateSystem && frameOfSystem(coordinateSystem), 'the file'],
    [readFrameName(inName), 'its name'],
    [frameMentioned(description) ?? readFrameName(classic), 'its description'],
  ] as const;
  return stated.flatMap(([frame, by]) => (frame ? { frame, by } : []));
}

/** The name that the file gives a column's frame, if it is one that cannot be converted, such as `gcrs`. */
export function unknownFrameOf({ coordinateSystem }: Field): string | undefined {
  return coordinateSystem && !frameOfSystem(coordinateSystem) ? coordinateSystem.system : undefined;
}

function frameOfSystem({ system = '', equinox = '' }: CoordinateSystem): string | undefined {
  const year = equinox.replace(/^[BJ]/i, '');
  if (/^(eq_)?FK4/i.test(system)) return readFrameName(`B${year || '1950'}`);
  if (/^(eq_)?FK5/i.test(system)) return readFrameName(`J${year || '2000'}`);
  if (/^ecl/i.test(system)) return 'ecliptic';
  const frame = readFrameName(system || equinox);
  return frame === APPARENT ? undefined : frame;
}

/** A frame in the words of VOTable's COOSYS. */
export function systemOfFrame(frame: string): CoordinateSystem {
  if (frame === ICRS || frame.endsWith('galactic')) return { system: frame };
  if (frame === 'ecliptic') return { system: 'ecl_FK5', equinox: 'J2000' };
  return { system: frame.startsWith('B') ? 'eq_FK4' : 'eq_FK5', equinox: frame };
}
