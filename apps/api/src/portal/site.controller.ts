import {
  ArchiveError,
  Catalog,
  Database,
  readLogo,
  type Config,
  type Metadata,
} from '@almagest/archive';
import type { Site } from '@almagest/portal/contract';
import { Controller, Get, Inject, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { VisibleCatalog } from '../access/visible-catalog';
import { CONFIG } from '../archive.module';
import type { RequestParameters } from '../http/parameters';
import { Sent } from '../http/route-arguments';
import { logoHeaders } from './logo';
import { describeSite } from './site-description';

@Controller('api')
export class SiteController {
  /** The logo has no rate limit, so it is read from the database only once for each catalog. */
  private readonly logos = new WeakMap<Metadata, Promise<Buffer | undefined>>();

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly catalog: Catalog,
    private readonly database: Database,
  ) {}

  @Get('site')
  @Allow('anyone')
  site(@VisibleCatalog() { site }: Metadata): Site {
    return describeSite(site, this.config);
  }

  /** Like the pages around it, it is served whatever credentials come along. */
  @Get('logo')
  @Allow('unidentified')
  async logo(@Sent() parameters: RequestParameters, @Res() reply: FastifyReply): Promise<void> {
    const catalog = await this.catalog.visibleTo({ serviceUrl: '' });
    const { logo } = catalog.site;
    const bytes = logo && (await this.logoOf(catalog));
    if (!logo || !bytes) throw new ArchiveError('not-found', 'This site has no logo.');
    await reply.headers(logoHeaders(logo, parameters.get('version'))).send(bytes);
  }

  private logoOf(catalog: Metadata): Promise<Buffer | undefined> {
    const logo = this.logos.get(catalog) ?? readLogo(this.database.pool);
    this.logos.set(catalog, logo);
    logo.catch(() => this.logos.delete(catalog));
    return logo;
  }
}
