import { invalid, isStored } from '@almagest/archive';
import type { FileSelection } from '@almagest/portal/contract';
import type { FastifyReply } from 'fastify';
import { sendStream } from '../http/streaming';
import { attachment } from './attachment';
import type { DownloadCounter } from './download-counter';
import type { Selection } from './selection';
import type { SelectionFormat } from './requests';
import { curlScript } from './script';
import { zipOf } from './zip';

export async function sendSelection(
  reply: FastifyReply,
  selection: Selection,
  format: SelectionFormat,
  counted: DownloadCounter,
): Promise<void> {
  const { tableName, files, missing } = selection;
  switch (format) {
    case 'ZIP':
      if (files.length > 0 && !files.some(isStored))
        throw invalid(
          'The files are in another archive, so there is no ZIP of them. Ask for FORMAT=curl or FORMAT=urls.',
        );
      return sendStream(
        reply,
        {
          'content-type': 'application/zip',
          'content-disposition': attachment(`${tableName}.zip`),
        },
        zipOf(selection, counted),
      );
    case 'URLS':
      return sendText(reply, 'urls.txt', files.map(({ url }) => `${url}\n`).join(''));
    case 'CURL':
      return sendText(reply, 'download.sh', curlScript(selection));
    case 'JSON':
      await reply.send({
        files: files.map(({ path, url, size = 0, link }) => ({ path, url, size, link })),
        missing,
      } satisfies FileSelection);
  }
}

async function sendText(reply: FastifyReply, name: string, text: string): Promise<void> {
  await reply
    .type('text/plain; charset=utf-8')
    .header('content-disposition', attachment(name))
    .send(text);
}
