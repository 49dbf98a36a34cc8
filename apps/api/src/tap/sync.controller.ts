import { Controller, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { GetOrPost } from '../http/get-or-post';
import type { RequestParameters } from '../http/parameters';
import { Sent } from '../http/route-arguments';
import { SyncService } from '../query/sync.service';

@Controller('tap/sync')
export class SyncController {
  constructor(private readonly sync: SyncService) {}

  @GetOrPost()
  @Allow('anyone')
  query(@Sent() parameters: RequestParameters, @Res() reply: FastifyReply): Promise<void> {
    return this.sync.answer(reply, { parameters: parameters.toRecord(), files: parameters.files });
  }
}
