import { NameResolver, type Caller, type Config, type Metadata } from '@almagest/archive';
import type { ResolvedName } from '@almagest/portal/contract';
import { Controller, Get, Inject, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { Who } from '../access/caller';
import { VisibleCatalog } from '../access/visible-catalog';
import { CONFIG } from '../archive.module';
import { CatalogDocuments } from '../admission/catalog-documents';
import { required, type RequestParameters } from '../http/parameters';
import { Places } from '../admission/places';
import { Sent } from '../http/route-arguments';
import { tableListJson } from './descriptions';

@Controller('api')
export class PortalController {
  private readonly tableLists: CatalogDocuments;
  private readonly lookUps: Places;

  constructor(
    @Inject(CONFIG) config: Config,
    private readonly names: NameResolver,
  ) {
    this.tableLists = new CatalogDocuments(config, 'application/json; charset=utf-8');
    this.lookUps = new Places(config, { name: 'name look-ups', total: 32, perCaller: 4 });
  }

  @Get('tables')
  @Allow('anyone')
  tables(@VisibleCatalog() catalog: Metadata, @Res() reply: FastifyReply): Promise<void> {
    return this.tableLists.send(reply, catalog, '', () => tableListJson(catalog));
  }

  @Get('resolve')
  @Allow('anyone')
  resolve(
    @Who() caller: Caller,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const name = required(parameters.get('name'), 'NAME');
    return this.lookUps.answer(reply, async ({ signal }) => {
      const found = await this.names.resolve(name, caller, signal, {
        preferred: parameters.get('table'),
        staysLocal: parameters.get('local') === '1',
      });
      await reply.send(found satisfies ResolvedName | { unknown: string });
    });
  }
}
