/** Inclusive at both ends, as in HTTP. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** Where results are kept. Keys are paths with `/`, and never come from a user. */
export interface Store {
  /** Stores the bytes and gives their number. They become visible only when whole. */
  put(key: string, chunks: AsyncIterable<Buffer>): Promise<number>;
  /** Undefined if there is no such key. */
  size(key: string): Promise<number | undefined>;
  read(key: string, range?: ByteRange): AsyncIterable<Buffer>;
  /** Removes a key and all keys below it. */
  remove(prefix: string): Promise<void>;
}
