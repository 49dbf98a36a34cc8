import type { Config } from '@almagest/archive';
import { Controller, Get, HttpCode, Inject, Param, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { CONFIG } from '../archive.module';
import { FilesService } from '../files/files.service';
import { readSelectionRequest, readView } from '../files/requests';
import { required, type RequestParameters } from '../http/parameters';
import { Sent } from '../http/route-arguments';

/**
 * The files behind a result's rows, as `/files` gives them. Here a failure is JSON, which the page
 * can read and show. A browser would save the VOTable of a failure as if it were the file.
 */
@Controller('api/files/:table')
export class ResultFilesController {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly files: FilesService,
  ) {}

  @Post()
  @Allow('anyone')
  @HttpCode(200)
  several(
    @Param('table') table: string,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { maxFiles } = this.config;
    return this.files.answerWithSelection(reply, table, readSelectionRequest(parameters, maxFiles));
  }

  @Get()
  @Allow('anyone')
  one(
    @Param('table') table: string,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const file = required(parameters.get('file'), 'FILE');
    return this.files.answerWithFile(reply, table, file, readView(parameters));
  }
}
