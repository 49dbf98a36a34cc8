import type { Metadata } from '@almagest/archive';
import { Controller, Get, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../../access/allow';
import { VisibleCatalog } from '../../access/visible-catalog';
import type { RequestParameters } from '../../http/parameters';
import { Sent } from '../../http/route-arguments';
import { readCone, readTableQuestion } from './requests';
import { StatisticsService } from './statistics.service';

@Controller('api')
export class StatisticsController {
  constructor(private readonly statistics: StatisticsService) {}

  @Get('holding')
  @Allow('anyone')
  holding(
    @VisibleCatalog() catalog: Metadata,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.statistics.sendHolding(reply, catalog, readTableQuestion(parameters));
  }

  @Get('statistics')
  @Allow('anyone')
  columns(
    @VisibleCatalog() catalog: Metadata,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.statistics.sendColumns(reply, catalog, readTableQuestion(parameters));
  }

  @Get('counts')
  @Allow('anyone')
  counts(
    @VisibleCatalog() catalog: Metadata,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.statistics.sendConeCounts(reply, catalog, readCone(parameters));
  }
}
