import { QueryEngine, readQueryRequest, spoolFolder, type Config } from '@almagest/archive';
import { Controller, Get, Inject, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { RequestParameters } from '../http/parameters';
import { hangUpSignal, sendStream } from '../http/streaming';
import { CONFIG } from '../tokens';
import { resultHeaders } from './result-headers';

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
    const query = readQueryRequest(RequestParameters.of(request).without(), this.config);
    const result = await this.engine.run(query, {
      signal: hangUpSignal(reply),
      seconds: this.config.syncSeconds,
    });
    const bytes = query.format.write(result, {
      namesAsIds: query.namesAsIds,
      spoolFolder: spoolFolder(this.config),
    });
    await sendStream(reply, resultHeaders(query), bytes);
  }
}
