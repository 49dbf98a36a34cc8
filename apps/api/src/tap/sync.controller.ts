import { Controller, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Allow } from '../access/allow';
import { GetOrPost } from '../http/get-or-post';
import { RequestParameters } from '../http/parameters';
import { SyncService } from '../query/sync.service';

@Controller('tap/sync')
export class SyncController {
  constructor(private readonly sync: SyncService) {}

  @GetOrPost()
  @Allow('anyone')
  query(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.sync.answer(reply, new RequestParameters(request).toRecord());
  }
}
