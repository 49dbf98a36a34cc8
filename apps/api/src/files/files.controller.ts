import type { Caller } from '@almagest/archive';
import { Controller, Get, Param, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { Who } from '../access/caller';
import { GetOrPost } from '../http/get-or-post';
import type { RequestParameters } from '../http/parameters';
import { Sent } from '../http/route-arguments';
import { sendFile } from './file-replies';
import { FilesService } from './files.service';
import { readSelectionRequest, readView } from './requests';
import { sendSelection } from './selection-replies';

@Controller('files/:table')
export class FilesController {
  constructor(private readonly files: FilesService) {}

  @GetOrPost()
  @Allow('anyone')
  async selection(
    @Param('table') table: string,
    @Who() caller: Caller,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const request = readSelectionRequest(parameters);
    await sendSelection(reply, await this.files.select(table, request, caller), request.format);
  }

  @Get('*')
  @Allow('anyone')
  async file(
    @Param() { table, '*': path }: { table: string; '*': string },
    @Who() caller: Caller,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const view = readView(parameters);
    await sendFile(reply, await this.files.find(table, path, caller), view);
  }
}
