import type { OpenFile } from '../open-file';
import type { IncomingTable } from './incoming-table';
import type { ReadOptions } from './read-options';
import type { TextFile } from './text-file';

export interface BinaryReader {
  readonly kind: 'binary';
  /** Whether the first 256 bytes of a file show this format. */
  readonly recognises: (head: Buffer) => boolean;
  readonly read: (file: OpenFile, options: ReadOptions) => Promise<IncomingTable>;
}

/** It gets the file already decoded, whatever its encoding. */
export interface TextReader {
  readonly kind: 'text';
  /** Whether the start of a text shows this format. */
  readonly recognises: (head: string) => boolean;
  /** The format has no opening mark, so `recognises` only guesses, and is asked after the others. */
  readonly guesses?: boolean;
  readonly read: (file: TextFile, options: ReadOptions) => Promise<IncomingTable>;
}

export type Reader = BinaryReader | TextReader;
