import { invalid, type Metadata } from '@almagest/archive';
import { Controller, Get } from '@nestjs/common';
import { Allow } from '../access/allow';
import { VisibleCatalog } from '../access/visible-catalog';
import { GetOrPost } from '../http/get-or-post';
import type { RequestParameters } from '../http/parameters';
import { Sent } from '../http/route-arguments';
import { searchQuery } from './search/search-query';

@Controller('cgi-bin')
export class KoaSearchController {
  /** It reads no rows. PyKOA submits the answer as a job, and the embargo holds there. */
  @Get('KoaAPI/nph-makeQuery')
  @Allow('anyone')
  makeQuery(@VisibleCatalog() { tables }: Metadata, @Sent() parameters: RequestParameters): string {
    return searchQuery(tables, parameters);
  }

  @GetOrPost('MossAPI/nph-mossSearch')
  @Allow('anyone')
  movingObjects(): never {
    throw invalid(
      'This archive cannot search for moving objects, since it has no ephemerides. Use query_criteria with a target and dates, or with a position.',
    );
  }
}
