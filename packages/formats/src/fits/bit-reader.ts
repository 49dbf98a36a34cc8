import { FormatError } from '../input/incoming-table';

/** Reads the highest bit of each byte first. */
export class BitReader {
  private position = 0;
  /** The bits that were read from the bytes and not taken yet, and how many they are. */
  private pending = 0;
  private count = 0;

  constructor(private readonly bytes: Buffer) {}

  take(length: number): number {
    if (length > 24) return (this.take(length - 16) << 16) | this.take(16);
    while (this.count < length) this.readByte();
    this.count -= length;
    const value = this.pending >>> this.count;
    this.pending &= (1 << this.count) - 1;
    return value;
  }

  /** Takes the one as well. */
  zerosBeforeOne(): number {
    let zeros = 0;
    while (this.pending === 0) {
      zeros += this.count;
      this.count = 0;
      this.readByte();
    }
    const afterOne = 31 - Math.clz32(this.pending);
    zeros += this.count - afterOne - 1;
    this.count = afterOne;
    this.pending ^= 1 << afterOne;
    return zeros;
  }

  skipRestOfByte(): void {
    this.take(this.count % 8);
  }

  private readByte(): void {
    const byte = this.bytes[this.position++];
    if (byte === undefined) throw new FormatError('A tile of its image is damaged: it ends early.');
    this.pending = (this.pending << 8) | byte;
    this.count += 8;
  }
}
