import { Catalog, type Caller } from '@almagest/archive';
import { Controller, Get, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Allow } from '../access/allow';
import { Who } from '../access/caller';
import { GetOrPost } from '../http/get-or-post';
import { RequestParameters } from '../http/parameters';
import { sendXml } from '../http/replies';
import { SyncService } from '../query/sync.service';
import { simpleCapabilities } from '../vosi/endpoints';
import { imageQuery } from './image-query';

@Controller('sia')
export class SiaController {
  constructor(
    private readonly catalog: Catalog,
    private readonly sync: SyncService,
  ) {}

  @GetOrPost(['', 'query'])
  @Allow('anyone')
  async search(
    @Who() caller: Caller,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const parameters = new RequestParameters(request);
    const query = imageQuery((await this.catalog.visibleTo(caller)).tables, parameters);
    // FORMAT is that of the images here.
    await this.sync.answer(reply, {
      query,
      format: parameters.get('responseformat'),
      maxrec: parameters.get('maxrec'),
    });
  }

  @Get('capabilities')
  @Allow('anyone')
  capabilities(@Who() { serviceUrl }: Caller, @Res() reply: FastifyReply): Promise<void> {
    return sendXml(reply, simpleCapabilities('SIA#query-2.0', `${serviceUrl}/sia`));
  }
}
