import { ArchiveError } from '@almagest/archive';

/** One message for a hidden row and for no row, so that it gives neither away. */
export function noSuchFile(): ArchiveError {
  return new ArchiveError('not-found', 'There is no such file, or none that you may see.');
}

/** Only for a row that the caller may see. */
export function lackingFile(): ArchiveError {
  return new ArchiveError('not-found', 'The archive lacks the file of this row.');
}
