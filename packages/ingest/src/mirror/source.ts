import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { ArchiveError, type TableName } from '@almagest/archive';
import type { Descriptor } from '../descriptor/descriptor';
import { files } from '../features/files';
import type { Progress } from '../tables/load-table';
import { RemoteTable } from './remote-table';
import { RemoteService } from './service/remote-service';

export interface MirrorSource {
  readonly url: string;
  readonly table: string;
  readonly where?: string | undefined;
  readonly key?: string | undefined;
  readonly pageRows?: number | undefined;
}

/** What both a copy and an update are told. */
export interface MirrorRequest {
  readonly source: MirrorSource;
  /** The name of the copy. */
  readonly name: TableName;
  readonly descriptor: Descriptor;
  /** A file's address in the original archive, with `{path}` for the row's value. */
  readonly filesUrl?: string | undefined;
  /** The fetched pages are kept in this folder until they are loaded. */
  readonly home: string;
  /** Stops the fetching, and deletes the job that may be running at the service. */
  readonly signal: AbortSignal;
}

export interface MirrorEvents {
  readonly onRows: (saved: number, total: number) => void;
  readonly onNote: (message: string) => void;
  /** Called once the rows are fetched. What it returns is told how the load goes on. */
  readonly progressFor: (rowCount: number | undefined) => Progress;
}

export function pagesFolder(home: string): string {
  return join(home, 'mirrors');
}

export async function openSource(
  { source: { url, table, where }, home, signal }: MirrorRequest,
  { onNote }: MirrorEvents,
): Promise<RemoteTable> {
  await mkdir(pagesFolder(home), { recursive: true });
  return RemoteTable.open(new RemoteService(url, pagesFolder(home), onNote, signal), table, where);
}

/** The descriptor with the links to files. They are checked now, and not after a fetch that may take hours. */
export async function descriptorOf({ descriptor, filesUrl }: MirrorRequest): Promise<Descriptor> {
  if (filesUrl === undefined) return descriptor;
  const links = { column: descriptor.files?.column ?? 'filehand', url: filesUrl };
  await files.checkStated?.(links);
  return { ...descriptor, files: links };
}

/** Adds advice to the message of a fetch that failed because the service did. */
export function advising(advice: string): (error: unknown) => never {
  return (error) => {
    if (error instanceof ArchiveError && error.kind === 'unavailable')
      error.message += ` ${advice}`;
    throw error;
  };
}
