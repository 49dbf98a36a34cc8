import { ArchiveError } from '../errors';

/** Inclusive at both ends, as in HTTP. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** Where results are kept. Keys are paths with `/`, and never come from a user. */
export interface Store {
  /** Stores the bytes and gives their number. They become visible only when whole. The signal ends a write that hangs. */
  put(key: string, chunks: AsyncIterable<Buffer>, signal?: AbortSignal): Promise<number>;
  /** Undefined if there is no such key. */
  size(key: string): Promise<number | undefined>;
  read(key: string, range?: ByteRange): AsyncIterable<Buffer>;
  /** The keys below a folder's, in no fixed order. */
  list(prefix: string): AsyncIterable<string>;
  /** Removes all keys below a folder's. */
  remove(prefix: string): Promise<void>;
  /** Removes what writers that died have left unfinished. */
  removeDrafts(idleSeconds: number): Promise<void>;
}

export function storageFault(reason: string, cause: unknown): ArchiveError {
  return new ArchiveError('unavailable', `The service's storage ${reason}.`, { cause });
}

const REASONS: Readonly<Record<string, string>> = {
  ENOSPC: 'is full',
  EDQUOT: 'is full',
  EFBIG: 'cannot hold so large a file',
  EACCES: 'cannot be written to',
  EPERM: 'cannot be written to',
  EROFS: 'cannot be written to',
  ENOTDIR: 'cannot be written to',
  EEXIST: 'cannot be written to',
};

/** Turns a failure to write to a disk into a message for the user. Other errors pass through. */
export function explainDiskError(error: unknown): unknown {
  const reason = REASONS[(error as NodeJS.ErrnoException | undefined)?.code ?? ''];
  return reason ? storageFault(reason, error) : error;
}

/** The process stood still for so long that its unfinished file was removed as abandoned. */
export class DraftRemoved extends ArchiveError {
  constructor() {
    super('unavailable', 'The service was interrupted while it wrote a file. Try again.');
  }
}
