import { QueryEngine, readQueryRequest, spoolFolder, type Config } from '@almagest/archive';
import { Controller, Get, Inject, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { RequestParameters } from '../http/parameters';
import { hangUpSignal } from '../http/streaming';
import { CONFIG } from '../tokens';
import { sendResult } from './result-replies';

@Controller('tap/sync')
export class SyncController {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly engine: QueryEngine,
  ) {}

  @Post()
  post(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.query(request, reply.status(200));
  }

  @Get()
  async query(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const parameters = new RequestParameters(request);
    const query = readQueryRequest(parameters.toRecord(), this.config);
    const parts = (name: string): Promise<AsyncIterable<Buffer> | undefined> =>
      Promise.resolve(parameters.files.get(name)?.chunks());
    const options = { namesAsIds: query.namesAsIds, spoolFolder: spoolFolder(this.config) };
    await this.engine.run(
      query,
      { signal: hangUpSignal(reply), seconds: this.config.syncSeconds, parts },
      (result) => sendResult(reply, query, query.format.write(result, options)),
    );
  }
}
