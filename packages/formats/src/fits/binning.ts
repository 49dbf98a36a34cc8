import { setImmediate as nextTurn } from 'node:timers/promises';
import { viewOf } from '../rows/batches';
import type { ImageHdu } from './hdu';
import { PIXELS_PER_TURN } from './pace';
import { numberIn, PIXELS } from './pixels';
import type { Section } from './section';

/** Rows from the bottom up, as FITS has them. A pixel without a value is NaN. */
export interface BinnedImage {
  readonly width: number;
  readonly height: number;
  readonly pixels: Float64Array;
}

/** Averages the pixels of a plane, as they come, in squares of `factor` pixels a side. */
export class Binning {
  private readonly columns: number;
  private readonly width: number;
  private readonly height: number;
  private readonly sums: Float64Array;
  private readonly counts: Uint32Array;
  private added = 0;

  constructor(
    private readonly hdu: ImageHdu,
    [across, up]: Section,
    private readonly factor: number,
  ) {
    this.columns = across?.length ?? 1;
    this.width = Math.ceil(this.columns / factor);
    this.height = Math.ceil((up?.length ?? 1) / factor);
    this.sums = new Float64Array(this.width * this.height);
    this.counts = new Uint32Array(this.width * this.height);
  }

  /** Takes the next values, as a file stores them. */
  async add(values: Buffer): Promise<void> {
    const bytesPerTurn = (PIXELS_PER_TURN * Math.abs(this.hdu.image.bitpix)) / 8;
    for (let start = 0; start < values.length; start += bytesPerTurn) {
      if (start > 0) await nextTurn();
      this.addAtOnce(viewOf(values.subarray(start, start + bytesPerTurn)));
    }
  }

  /** With the header's BSCALE and BZERO applied. */
  image(): BinnedImage {
    const [scale, zero] = [numberIn(this.hdu, 'BSCALE') || 1, numberIn(this.hdu, 'BZERO') || 0];
    const { sums, counts } = this;
    for (let cell = 0; cell < sums.length; cell++)
      sums[cell] = zero + (scale * (sums[cell] ?? 0)) / (counts[cell] ?? 0);
    return { width: this.width, height: this.height, pixels: sums };
  }

  private addAtOnce(values: DataView): void {
    const { columns, factor, sums, counts, hdu } = this;
    const { bitpix } = hdu.image;
    const read = PIXELS[bitpix] ?? (() => NaN);
    const blank = bitpix > 0 ? numberIn(hdu, 'BLANK') : NaN;
    const count = (8 * values.byteLength) / Math.abs(bitpix);
    for (let index = 0; index < count;) {
      const position = this.added + index;
      const firstCell = this.width * Math.floor(position / columns / factor);
      for (let x = position % columns; x < columns && index < count; x++) {
        const value = read(values, index++);
        if (value === blank || !Number.isFinite(value)) continue;
        const cell = firstCell + Math.floor(x / factor);
        sums[cell] = (sums[cell] ?? 0) + value;
        counts[cell] = (counts[cell] ?? 0) + 1;
      }
    }
    this.added += count;
  }
}
