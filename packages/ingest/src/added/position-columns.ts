import { systemOfFrame } from '@almagest/archive';
import type { Field } from '@almagest/formats';
import { ICRS } from '@almagest/sky';
import { placeAt } from '../coordinates/angles';
import { columnsOf, placeReader, type PositionSource } from '../coordinates/position-source';
import { unusedName, type Addition } from './addition';

/** The two columns that are added for a position that is not in ICRS degrees. */
export function positionFields(source: PositionSource, own: readonly Field[]): Field[] {
  const { epoch } = own.find(({ name }) => name === source.longitude[0])?.coordinateSystem ?? {};
  const axes = [
    ['ra', 'Right ascension', source.longitude],
    ['dec', 'Declination', source.latitude],
  ] as const;
  return axes.map(([axis, title, parts]) => {
    const plain = `${columnsOf(source).length === 2 ? parts.join() : axis}_deg`;
    const origin =
      source.frame === ICRS
        ? parts.join(', ')
        : `${columnsOf(source).join(', ')} (${source.frame})`;
    return {
      name: unusedName(source.frame === ICRS && !source.equinox ? plain : `${axis}_icrs`, own),
      type: 'double',
      unit: 'deg',
      coordinateSystem: { system: ICRS, epoch },
      description: `${title} in degrees, from ${origin}`,
    };
  });
}

/** A column that a position is converted from, marked so that no client takes it for ICRS degrees. */
export function asSourceOfPosition(field: Field, source: PositionSource): Field {
  if (!columnsOf(source).includes(field.name)) return field;
  const isLongitude = source.longitude.includes(field.name);
  const units = { degrees: field.unit, hours: isLongitude ? 'h' : 'deg', radians: 'rad' };
  return {
    ...field,
    unit: field.type === 'text' || source.longitude.length > 1 ? field.unit : units[source.unit],
    ucd: field.ucd?.replace(/;meta\.main$/i, ''),
    coordinateSystem:
      source.frame === ICRS
        ? field.coordinateSystem
        : { ...field.coordinateSystem, ...systemOfFrame(source.frame) },
  };
}

export function positionAddition(source: PositionSource, own: readonly Field[]): Addition {
  const placeOf = placeReader(source, own);
  const blank = [null, null];
  return {
    sources: columnsOf(source),
    blank,
    cellsOf(row) {
      const place = placeOf(row);
      return place === null ? blank : place?.map(String);
    },
    outcome: 'coordinates that are no place on the sky, and so no position',
  };
}

/** For a position that is searched as the file has it. It adds nothing. */
export function positionCheck(pair: readonly string[], own: readonly Field[]): Addition {
  const [ra = -1, dec = -1] = pair.map((name) => own.findIndex((field) => field.name === name));
  const blank: null[] = [];
  return {
    sources: pair,
    blank,
    cellsOf: (row) =>
      !row[ra] || !row[dec] || placeAt(Number(row[ra]), Number(row[dec])) ? blank : undefined,
    outcome:
      'coordinates that are no place on the sky. A cone search may find such a row anywhere, so leave those cells empty',
  };
}
