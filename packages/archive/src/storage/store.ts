import { ArchiveError } from '../errors';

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
  /** Removes all keys below a folder's. */
  remove(prefix: string): Promise<void>;
  /** Removes what writers that died have left unfinished. */
  removeDrafts(idleSeconds: number): Promise<void>;
}

export function storageFault(reason: string, cause: unknown): ArchiveError {
  return new ArchiveError('unavailable', `The service's storage ${reason}.`, { cause });
}
