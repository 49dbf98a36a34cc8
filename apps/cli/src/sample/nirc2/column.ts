import type { Field, FieldType, Row } from '@almagest/formats';
import type { Frame } from './frames';
import { sexagesimal } from './pointing';
import type { Random } from './random';

type Value = string | number | null | undefined;

/** A constant, or a function of the frame. */
export type Source = Value | ((frame: Frame, random: Random) => Value);

export interface SampleColumn {
  readonly field: Field;
  readonly source: Source;
}

export function rowOf(columns: readonly SampleColumn[], frame: Frame, random: Random): Row {
  return columns.map(
    ({ source }) =>
      (typeof source === 'function' ? source(frame, random) : source)?.toString() ?? null,
  );
}

/** The label is a name, and after a space perhaps a unit. */
function columnOf(
  type: FieldType,
): (label: string, description: string, source: Source, ucd?: string) => SampleColumn {
  return (label, description, source, ucd) => {
    const [name = '', unit] = label.split(' ');
    return { field: { name, type, unit, description, ucd }, source };
  };
}

export const text = columnOf('text');
export const int = columnOf('int');
export const real = columnOf('double');
export const date = columnOf('date');
export const timestamp = columnOf('timestamp');

export function rounded(value: number | undefined, places: number): number | undefined {
  return value === undefined ? undefined : Math.round(value * 10 ** places) / 10 ** places;
}

export function around(centre: number, spread: number, places = 3): Source {
  return (_, random) => rounded(centre + random.between(-spread, spread), places);
}

export function when(
  test: (frame: Frame) => boolean,
  then: Source,
  otherwise: Source = null,
): Source {
  return (frame, random) => {
    const source = test(frame) ? then : otherwise;
    return typeof source === 'function' ? source(frame, random) : source;
  };
}

export function onSky(then: Source, otherwise?: Source): Source {
  return when(({ kind }) => kind === 'object', then, otherwise);
}

export function withLaser(then: Source, otherwise?: Source): Source {
  return when(({ kind, night }) => kind === 'object' && night.hasLaser, then, otherwise);
}

/** For keywords that headers have had only since some year. */
export function since(year: number, then: Source): Source {
  const start = Date.UTC(year, 0, 1);
  return when(({ time }) => time >= start, then);
}

/** `12:34:56.78` in UT. */
export function clock(milliseconds: number): string {
  return sexagesimal((milliseconds % 86_400_000) / 3_600_000);
}
