export interface Candidate {
  /** In its row's file column. */
  readonly value: string;
  readonly time: number;
}

/**
 * Finds the nearest candidates in time for some frames, all of which the candidates suit. It is
 * offered them in order of time and then of value, and keeps only those next to a frame, so its
 * size does not depend on how many there are.
 */
export class Shortlist {
  private readonly kept: Candidate[] = [];
  /** For each frame that the candidates have reached: how many were kept from before its time. */
  private readonly reached = new Map<number, number>();
  private readonly times: readonly number[];
  /** Where those begin that came since the last frame. */
  private gapStart = 0;
  /** One more than a frame takes, since a frame may be a candidate, and is not its own calibration. */
  private readonly room: number;

  constructor(
    frameTimes: Iterable<number>,
    private readonly window: number,
    private readonly take: number,
  ) {
    this.times = [...new Set(frameTimes)].sort((a, b) => a - b);
    this.room = take + 1;
  }

  /** Returns how much the list has grown. */
  offer(candidate: Candidate): 0 | 1 {
    const { kept, reached, times, room, window } = this;
    const { time, value } = candidate;
    for (
      let next = times[reached.size];
      next !== undefined && next <= time;
      next = times[reached.size]
    )
      reached.set(next, (this.gapStart = kept.length));
    const [before = -Infinity, after = Infinity] = [times[reached.size - 1], times[reached.size]];
    if (Math.min(time - before, after - time) > window) return 0;
    // Two rows may name one file. Of many that have the same time, the first win.
    if (kept.at(-1)?.value === value || kept.at(-room)?.time === time) return 0;
    kept.push(candidate);
    // The earlier frame needs a gap's first ones. The later needs its last, and those that tie with them.
    if (kept.length - this.gapStart <= 3 * room) return 1;
    kept.splice(this.gapStart + room, 1);
    return 0;
  }

  /** For one of the frames, once all candidates were offered. Ties go by value. */
  nearestTo(frame: Candidate): Candidate[] {
    const { kept, room } = this;
    const place = this.reached.get(frame.time) ?? kept.length;
    const distance = ({ time }: Candidate): number => Math.abs(time - frame.time);
    const near = kept
      .slice(Math.max(0, place - 2 * room), place + room)
      .filter((one) => one.value !== frame.value && distance(one) <= this.window)
      .sort((a, b) => distance(a) - distance(b) || byCodePoints(a.value, b.value));
    return near
      .filter(({ value }, index) => near.findIndex((one) => one.value === value) === index)
      .slice(0, this.take);
  }
}

/** As ADQL sorts text. */
export function byCodePoints(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}
