import type { OutgoingHttpHeaders } from 'node:http';
import { Readable } from 'node:stream';
import { invalid, isStored } from '@almagest/archive';
import type { FastifyReply } from 'fastify';
import { inPieces } from '../http/pieces';
import { sendStream, type SendingLimits } from '../http/streaming';
import { attachment } from './attachment';
import type { DownloadCounter } from './download-counter';
import type { Selection } from './selection';
import type { SelectionFormat } from './requests';
import { curlScript } from './script';
import { selectionJson } from './selection-json';
import { zipOf } from './zip';

/** `limits` are for the lists. A ZIP is a download, and has the limits of those. */
export async function sendSelection(
  reply: FastifyReply,
  selection: Selection,
  format: SelectionFormat,
  { counted, limits }: { readonly counted: DownloadCounter; readonly limits: SendingLimits },
): Promise<void> {
  const { tableName, files } = selection;
  const sendList = (headers: OutgoingHttpHeaders, pieces: Iterable<Buffer>): Promise<void> =>
    sendStream(reply, headers, Readable.from(pieces), limits);
  switch (format) {
    case 'ZIP':
      if (files.length > 0 && !files.some(isStored))
        throw invalid(
          'The files are in another archive, so there is no ZIP of them. Ask for FORMAT=curl or FORMAT=urls.',
        );
      return sendStream(
        reply,
        savedAs(`${tableName}.zip`, 'application/zip'),
        zipOf(selection, counted),
      );
    case 'URLS':
      return sendList(
        savedAs('urls.txt'),
        inPieces(
          files.map(({ url }) => url),
          '\n',
        ),
      );
    case 'CURL':
      return sendList(savedAs('download.sh'), inPieces(curlScript(selection), '\n'));
    case 'JSON':
      return sendList(
        { 'content-type': 'application/json; charset=utf-8' },
        inPieces(selectionJson(selection)),
      );
  }
}

function savedAs(name: string, mediaType = 'text/plain; charset=utf-8'): OutgoingHttpHeaders {
  return { 'content-type': mediaType, 'content-disposition': attachment(name) };
}
