/** A seeded generator (xorshift), so that the sample is the same on every machine. */
export class Random {
  constructor(private state: number) {}

  /** Seeds that are close to each other give unrelated numbers. */
  static from(seed: number): Random {
    const spread = Math.imul(Math.round(seed), 0x9e3779b1);
    // A state of zero would stay zero.
    return new Random(Math.imul(spread ^ (spread >>> 15), 0x85ebca6b) || 1);
  }

  /** From 0 up to 1. */
  next(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) / 2 ** 32;
  }

  between(least: number, most: number): number {
    return least + (most - least) * this.next();
  }

  whole(least: number, most: number): number {
    return Math.floor(this.between(least, most + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<Items extends readonly [unknown, ...unknown[]]>(items: Items): Items[number] {
    return items[this.whole(0, items.length - 1)] ?? items[0];
  }
}
