import { posix } from 'node:path';
import { invalid, type ArchivedFile, type StoredFile } from '@almagest/archive';
import { fitsHeaderText, fitsPreview, FormatError, type OpenFile } from '@almagest/formats';
import type { FastifyReply } from 'fastify';
import { sendRanged } from '../http/ranges';
import { sendStream } from '../http/streaming';
import { lackingFile } from './absent-files';
import { attachment } from './attachment';
import type { DownloadCounter } from './download-counter';
import { mediaTypeOf } from './media-types';
import type { View } from './requests';

const CHUNK_SIZE = 256 * 1024;

/** Sends a file, or a view of it. */
export async function sendFile(
  reply: FastifyReply,
  found: ArchivedFile,
  view: View | undefined,
  signal: AbortSignal,
  counted: DownloadCounter,
): Promise<void> {
  if (found.link !== undefined) {
    if (view)
      throw invalid(`The file is in another archive, so it has no ${view.toLowerCase()} here.`);
    return reply.redirect(found.link, 302);
  }
  const file = await found.open();
  if (!file) throw lackingFile();
  file.signal = signal;
  try {
    if (view === 'PREVIEW') await reply.type('image/png').send(await fitsPreview(file));
    else if (view === 'HEADER')
      await sendStream(
        reply,
        { 'content-type': 'text/plain; charset=utf-8' },
        fitsHeaderText(file),
      );
    else await sendBytes(reply, found, file, counted);
  } catch (error) {
    throw error instanceof FormatError
      ? invalid(`The file has no ${view?.toLowerCase() ?? ''}. ${error.message}`)
      : error;
  } finally {
    await file.close();
  }
}

function sendBytes(
  reply: FastifyReply,
  found: StoredFile,
  file: OpenFile,
  counted: DownloadCounter,
): Promise<void> {
  const { path, modified } = found;
  const headers = {
    'content-type': mediaTypeOf(path),
    'content-disposition': attachment(posix.basename(path)),
    'last-modified': modified.toUTCString(),
    etag: `"${file.size}-${modified.getTime()}"`,
  };
  return sendRanged(reply, headers, {
    size: file.size,
    read: (range) =>
      counted(found, file.chunks(CHUNK_SIZE, range?.start, range && range.end + 1), range?.start),
  });
}
