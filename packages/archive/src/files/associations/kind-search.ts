import type { CalibrationKind } from '../../catalog/association-rules';
import { finite, type RuledRow } from './rule-queries';
import { Shortlist, type Candidate } from './shortlist';

/** So that 0.185 is within 0.005 of 0.18, which it is not in binary numbers. */
const ROUNDING = 1e-9;

/** The frames that have the same values in all columns that a kind compares. They share their candidates. */
interface Setup {
  /** Of the columns that have a tolerance. */
  readonly values: readonly number[];
  readonly shortlist: Shortlist;
}

/** Looks for one kind of calibration for many frames, while the candidates stream by in order of time. */
export class KindSearch {
  /** By the values that must be equal. */
  private readonly setups = new Map<string, Setup[]>();
  private readonly shortlists = new Map<RuledRow, Shortlist>();

  /** `window` is the kind's days, in the unit of the rows' times. */
  constructor(
    private readonly kind: CalibrationKind,
    frames: readonly RuledRow[],
    window: number,
  ) {
    const groups = new Map<string, [RuledRow, ...RuledRow[]]>();
    for (const frame of frames.filter(({ time }) => !Number.isNaN(time))) {
      const key = this.equalValuesOf(frame) + this.nearValuesOf(frame).join();
      if (!groups.get(key)?.push(frame)) groups.set(key, [frame]);
    }
    for (const group of groups.values()) {
      const shortlist = new Shortlist(
        group.map(({ time }) => time),
        window,
        kind.take,
      );
      const [key, setup] = [
        this.equalValuesOf(group[0]),
        { values: this.nearValuesOf(group[0]), shortlist },
      ];
      if (!this.setups.get(key)?.push(setup)) this.setups.set(key, [setup]);
      for (const frame of group) this.shortlists.set(frame, shortlist);
    }
  }

  /** Takes a row of this kind. Returns how many more candidates are now in memory. */
  offer(row: RuledRow): number {
    const setups = this.setups.get(this.equalValuesOf(row));
    if (!setups || Number.isNaN(row.time)) return 0;
    const [values, candidate] = [this.nearValuesOf(row), { value: row.value, time: row.time }];
    let grown = 0;
    for (const setup of setups)
      if (this.isNear(values, setup.values)) grown += setup.shortlist.offer(candidate);
    return grown;
  }

  nearestTo(frame: RuledRow): Candidate[] {
    return this.shortlists.get(frame)?.nearestTo(frame) ?? [];
  }

  /** A null equals a null, as when neither row has a grism. */
  private equalValuesOf(row: RuledRow): string {
    return JSON.stringify(this.kind.match.map(row.cell));
  }

  private nearValuesOf(row: RuledRow): number[] {
    return this.kind.within.map(({ column }) => finite(row.cell(column)));
  }

  /** An unknown value is near to none. */
  private isNear(values: readonly number[], ofFrame: readonly number[]): boolean {
    return this.kind.within.every(({ amount, isPercent }, index) => {
      const [value = NaN, wanted = NaN] = [values[index], ofFrame[index]];
      const allowed = isPercent ? (Math.abs(wanted) * amount) / 100 : amount;
      return (
        Math.abs(value - wanted) <= allowed * (1 + ROUNDING) + Math.abs(wanted) * Number.EPSILON
      );
    });
  }
}
