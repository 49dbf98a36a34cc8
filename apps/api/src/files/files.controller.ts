import { Files, type Caller } from '@almagest/archive';
import type { FileSelection } from '@almagest/portal/contract';
import { Controller, Get, Param, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Allow } from '../access/allow';
import { Who } from '../access/caller';
import { GetOrPost } from '../http/get-or-post';
import { readChoice, RequestParameters } from '../http/parameters';
import { sendStream } from '../http/streaming';
import { sendFile } from './file-replies';
import { attachment } from './media-types';
import { curlScript } from './script';
import { SelectionService } from './selection.service';
import { zipOf } from './zip';

@Controller('files/:table')
export class FilesController {
  constructor(
    private readonly files: Files,
    private readonly selections: SelectionService,
  ) {}

  @GetOrPost()
  @Allow('anyone')
  async selection(
    @Param('table') name: string,
    @Who() caller: Caller,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const parameters = new RequestParameters(request);
    const format = readChoice(parameters, 'format', ['ZIP', 'URLS', 'CURL', 'JSON']) ?? 'ZIP';
    const table = await this.files.table(name, caller);
    const selection = await this.selections.select(table, parameters, caller);
    const { files, missing } = selection;
    switch (format) {
      case 'ZIP':
        return sendStream(
          reply,
          {
            'content-type': 'application/zip',
            'content-disposition': attachment(`${table.name}.zip`),
          },
          zipOf(selection),
        );
      case 'URLS':
        return sendText(reply, 'urls.txt', files.map(({ url }) => `${url}\n`).join(''));
      case 'CURL':
        return sendText(reply, 'download.sh', curlScript(selection));
      case 'JSON':
        await reply.send({
          files: files.map(({ path, url, size }) => ({ path, url, size })),
          missing,
        } satisfies FileSelection);
    }
  }

  @Get('*')
  @Allow('anyone')
  async file(
    @Param() { table, '*': path }: { table: string; '*': string },
    @Who() caller: Caller,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const view = readChoice(new RequestParameters(request), 'view', ['PREVIEW', 'HEADER']);
    const found = await this.files.find(await this.files.table(table, caller), [path], caller);
    await sendFile(reply, found.get(path), view);
  }
}

async function sendText(reply: FastifyReply, name: string, text: string): Promise<void> {
  await reply
    .type('text/plain; charset=utf-8')
    .header('content-disposition', attachment(name))
    .send(text);
}
