import { Catalog, findListed, requestedFormat, type Caller } from '@almagest/archive';
import { Controller, Param, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Allow } from '../access/allow';
import { Who } from '../access/caller';
import { GetOrPost } from '../http/get-or-post';
import { RequestParameters } from '../http/parameters';
import { SyncService } from '../query/sync.service';
import { coneQuery } from './cone-query';

@Controller('scs/:table')
export class ScsController {
  constructor(
    private readonly catalog: Catalog,
    private readonly sync: SyncService,
  ) {}

  @GetOrPost()
  @Allow('anyone')
  async search(
    @Param('table') name: string,
    @Who() caller: Caller,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const parameters = new RequestParameters(request);
    const { query, describe } = coneQuery(
      findListed((await this.catalog.visibleTo(caller)).tables, name),
      parameters,
    );
    const format = requestedFormat(parameters.toRecord()) ?? 'text/xml';
    await this.sync.answer(reply, { query, format, maxrec: parameters.get('maxrec') }, describe);
  }
}
