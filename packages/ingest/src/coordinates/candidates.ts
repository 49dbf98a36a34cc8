import {
  framesOfColumn,
  isNumber,
  namedPositions,
  unitOfColumn,
  type NamedPosition,
} from '@almagest/archive';
import type { Field, Row } from '@almagest/formats';
import { ICRS, separation } from '@almagest/sky';
import { placeReader, type PositionSource } from './position-source';

/** Columns that may give a table its position, as their metadata says to read them. */
export interface Candidate extends NamedPosition {
  readonly source: PositionSource;
  /** Plain numbers without a unit, which are taken for degrees. */
  readonly lacksUnit: boolean;
  /** They are in a unit such as mas. */
  readonly hasOtherUnit: boolean;
  readonly frames: ReturnType<typeof framesOfColumn>;
}

/** The likeliest first. */
export function findCandidates(fields: readonly Field[]): Candidate[] {
  return namedPositions(fields).map(toCandidate);
}

/** One column has both coordinates, and two are a pair. More are hours, minutes and seconds, perhaps a sign, and the declination's parts. */
export function toCandidate(named: NamedPosition): Candidate {
  const { columns } = named;
  const [first] = columns;
  const names = (first && columns.length === 1 ? [first, first] : columns).map(({ name }) => name);
  const parts = Math.floor(names.length / 2);
  const signAt =
    names.length % 2 === 1 ? parts : names.findIndex((name) => /^dec?(_?sign|_?sgn)?$/.test(name));
  const hasSign = names.length > 2 && signAt > 1;
  const end = hasSign ? signAt : parts;
  const unit = first && names.length === 2 ? unitOfColumn(first) : 'degrees';
  const frames = first && !named.frame ? framesOfColumn(first) : [];
  const isPlain = columns.every(isNumber);
  return {
    ...named,
    source: {
      longitude: names.slice(0, end),
      sign: hasSign ? names[signAt] : undefined,
      latitude: names.slice(hasSign ? end + 1 : end),
      unit: unit === undefined || unit === 'other' ? 'degrees' : unit,
      frame: named.frame ?? frames[0]?.frame ?? ICRS,
    },
    lacksUnit: isPlain && unit === undefined,
    hasOtherUnit: isPlain && unit === 'other',
    frames,
  };
}

/** Whether its columns can be searched as they are. */
export function isReady({ columns, source }: Pick<Candidate, 'columns' | 'source'>): boolean {
  return (
    columns.length === 2 &&
    columns.every(isNumber) &&
    source.unit === 'degrees' &&
    source.frame === ICRS &&
    !source.equinox
  );
}

/** Two positions of a row within this many degrees are the same. Galactic ones are often rounded to 0.1°. */
const SAME_PLACE = 0.1;

const ROWS_COMPARED = 200;

/** The first rows of a table, on which readings of its columns are tried. */
export class Trial {
  constructor(
    private readonly fields: readonly Field[],
    private readonly sample: readonly Row[],
  ) {}

  /** Of the rows that are not empty there, the share that holds no position. */
  shareUnreadable(source: PositionSource): number {
    const places = this.sample
      .map(placeReader(source, this.fields))
      .filter((place) => place !== null);
    return places.filter((place) => !place).length / Math.max(1, places.length);
  }

  /** Whether most rows have the same place by both. Undefined if no row has both. */
  agree(a: PositionSource, b: PositionSource): boolean | undefined {
    const [readA, readB] = [placeReader(a, this.fields), placeReader(b, this.fields)];
    const verdicts = this.sample.slice(0, ROWS_COMPARED).flatMap((row) => {
      const [one, other] = [readA(row), readB(row)];
      return one && other ? separation(one, other) < SAME_PLACE : [];
    });
    return verdicts.length === 0
      ? undefined
      : verdicts.filter(Boolean).length > verdicts.length / 2;
  }
}
