import { findListed, type Metadata } from '@almagest/archive';
import { Controller, Param, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { VisibleCatalog } from '../access/visible-catalog';
import { GetOrPost } from '../http/get-or-post';
import type { RequestParameters } from '../http/parameters';
import { Sent } from '../http/route-arguments';
import { SyncService } from '../query/sync.service';
import { coneQuery } from './cone-query';

@Controller('scs/:table')
export class ScsController {
  constructor(private readonly sync: SyncService) {}

  @GetOrPost()
  @Allow('anyone')
  search(
    @Param('table') name: string,
    @VisibleCatalog() { tables }: Metadata,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.sync.answer(reply, coneQuery(findListed(tables, name), parameters));
  }
}
