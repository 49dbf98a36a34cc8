import { setImmediate as nextTurn } from 'node:timers/promises';

/** After work on so many pixels, other requests get their turn. */
export const PIXELS_PER_TURN = 200_000;

/** A few bytes can unpack to many pixels, so reading alone would not let other requests in. */
export class Pace {
  private pixelsInTurn = 0;

  constructor(private readonly signal: AbortSignal | undefined) {}

  /** Counts work that was done, and tells whether to pause now. */
  isDueAfter(pixels: number): boolean {
    return (this.pixelsInTurn += pixels) >= PIXELS_PER_TURN;
  }

  async pause(): Promise<void> {
    this.pixelsInTurn = 0;
    await nextTurn();
    this.signal?.throwIfAborted();
  }
}
