import type { OpenFile, ReadOptions } from '@almagest/formats';
import type { Intake } from '../../fairness/incoming';
import { unpack } from './unpacking';

export interface UploadLimits {
  /** Holds the unpacked copy of a gzipped file. */
  readonly intake: Intake;
  readonly maxBytes: number;
  readonly signal: AbortSignal;
}

/** Gives a file that a caller has sent to one of the table readers, within the caller's limits. */
export async function readUpload<Content>(
  file: OpenFile,
  read: (plain: OpenFile, options: ReadOptions) => Promise<Content>,
  { intake, maxBytes, signal }: UploadLimits,
): Promise<Content> {
  file.signal = signal;
  return read(await unpack(file, intake, maxBytes), { maxBytes, signal });
}
