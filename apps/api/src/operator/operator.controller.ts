import { ActiveQueries, log, Overview, type User } from '@almagest/archive';
import type { Activity, Status, Storage, UsageLine } from '@almagest/portal/contract/operator';
import { Controller, Delete, Get, HttpCode, Param } from '@nestjs/common';
import { Allow } from '../access/allow';
import { SignedInUser } from '../access/caller';
import type { RequestParameters } from '../http/parameters';
import { Sent } from '../http/route-arguments';
import { readUsageRequest } from './usage-request';

@Controller('api/operator')
export class OperatorController {
  constructor(
    private readonly overview: Overview,
    private readonly activeQueries: ActiveQueries,
  ) {}

  @Get('status')
  @Allow('operators')
  status(): Promise<Status> {
    return this.overview.status();
  }

  @Get('queries')
  @Allow('operators')
  queries(): Promise<Activity> {
    return this.activeQueries.list();
  }

  @Delete('queries/:id')
  @Allow('operators')
  @HttpCode(204)
  async abort(@SignedInUser() { name }: User, @Param('id') id: string): Promise<void> {
    await this.activeQueries.abort(id);
    log('warn', 'Query aborted by an operator', { query: id, user: name });
  }

  @Get('storage')
  @Allow('operators')
  storage(): Promise<Storage> {
    return this.overview.storage();
  }

  @Get('usage')
  @Allow('operators')
  usage(@Sent() parameters: RequestParameters): Promise<UsageLine[]> {
    return this.overview.usage(readUsageRequest(parameters));
  }
}
