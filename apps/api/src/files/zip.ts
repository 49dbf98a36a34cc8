import { Readable } from 'node:stream';
import { isStored, type StoredFile } from '@almagest/archive';
import { ZipFile } from 'yazl';
import { inPieces } from '../http/pieces';
import type { DownloadCounter } from './download-counter';
import { MANIFEST_NAME, manifestLines } from './manifest';
import type { Selection } from './selection';
import { NOTES_NAME, notesFile } from './upload-notes';

/** Files are stored as they are: compressing would cost more time than it saves on a fast line. */
export async function* zipOf(
  selection: Selection,
  counted: DownloadCounter,
): AsyncGenerator<Buffer> {
  const { files, missing, notes, associations } = selection;
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  let source: Readable | undefined;
  zip.on('error', (error: Error) => output.destroy(error));
  if (missing.length > 0) {
    const lines = ['These files do not exist, or you may not see them:', ...missing];
    zip.addBuffer(Buffer.from(`${lines.join('\n')}\n`), 'MISSING.txt');
  }
  if (notes.length > 0) zip.addBuffer(notesFile(notes), NOTES_NAME);
  if (associations)
    zip.addReadStream(
      Readable.from(inPieces(manifestLines(selection), '\r\n'), { objectMode: false }),
      MANIFEST_NAME,
    );
  const links = files.flatMap(({ link }) => link ?? []);
  if (links.length > 0) zip.addBuffer(Buffer.from(`${links.join('\n')}\n`), 'LINKS.txt');
  for (const file of files.filter(isStored)) {
    // Given the size, yazl uses ZIP64 only for the entries that need it.
    const options = { compress: false, size: file.size, mtime: file.modified };
    zip.addReadStreamLazy(entryName(file), options, (provide) => {
      source = Readable.from(counted(file, bytesOf(file)), { objectMode: false });
      provide(
        null,
        source.on('error', (error) => output.destroy(error)),
      );
    });
  }
  zip.end();
  try {
    yield* output as AsyncIterable<Buffer>;
  } finally {
    source?.destroy();
  }
}

/** Replaces backslashes and a drive's colon. On Windows they could lead out of the target folder. */
function entryName({ path }: StoredFile): string {
  return path.replace(/\\|(?<=^[a-z]):/gi, '_');
}

async function* bytesOf(found: StoredFile): AsyncGenerator<Buffer> {
  const file = await found.open();
  if (!file) throw new Error('A file has gone since the ZIP was begun');
  try {
    yield* file.chunks(undefined, 0, found.size);
  } finally {
    await file.close();
  }
}
