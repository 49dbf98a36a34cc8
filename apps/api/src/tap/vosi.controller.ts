import {
  AvailabilityCheck,
  Catalog,
  findListed,
  type Caller,
  type Config,
} from '@almagest/archive';
import { Controller, Get, Inject, Param, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Allow } from '../access/allow';
import { challengeFor } from '../access/authentication';
import { Who } from '../access/caller';
import { readChoice, RequestParameters } from '../http/parameters';
import { seeOther, sendXml } from '../http/replies';
import { CONFIG } from '../archive.module';
import { availabilityDocument } from '../vosi/availability';
import { capabilitiesDocument } from './capabilities';
import { examplesDocument } from './examples';
import { tableDocument, tablesetDocument, type TablesView } from './tables';

@Controller()
export class VosiController {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly catalog: Catalog,
    private readonly check: AvailabilityCheck,
  ) {}

  /** For people who open the service's address in a browser. */
  @Get('tap')
  @Allow('anyone')
  async home(@Who() { serviceUrl }: Caller, @Res() reply: FastifyReply): Promise<void> {
    await seeOther(reply, `${serviceUrl}/tap/examples`);
  }

  @Get('tap/capabilities')
  @Allow('anyone')
  async capabilities(@Who() caller: Caller, @Res() reply: FastifyReply): Promise<void> {
    // A challenge on a success tells VO clients that signing in is optional.
    if (!caller.user) reply.header('www-authenticate', challengeFor(reply.request));
    await sendXml(
      reply,
      capabilitiesDocument(
        `${caller.serviceUrl}/tap`,
        this.config,
        await this.catalog.visibleTo(caller),
      ),
    );
  }

  @Get(['tap/availability', 'sia/availability', 'datalink/availability'])
  @Allow('anyone')
  async availability(@Res() reply: FastifyReply): Promise<void> {
    await sendXml(reply, availabilityDocument(await this.check.check(), this.check.upSince));
  }

  @Get('tap/examples')
  @Allow('anyone')
  async examples(@Who() caller: Caller, @Res() reply: FastifyReply): Promise<void> {
    await sendXml(
      reply,
      examplesDocument(await this.catalog.visibleTo(caller), `${caller.serviceUrl}/tap`),
      'application/xhtml+xml',
    );
  }

  @Get('tap/tables')
  @Allow('anyone')
  async tables(
    @Who() caller: Caller,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const metadata = await this.catalog.visibleTo(caller);
    const parameters = new RequestParameters(request);
    // `tables` and `only_tables` are astroquery's.
    const tables = parameters
      .get('tables')
      ?.split(',')
      .map((name) => findListed(metadata.tables, name));
    const detailed =
      readChoice(parameters, 'detail', ['MIN', 'MAX']) !== 'MIN' &&
      parameters.get('only_tables') !== 'true';
    await sendXml(
      reply,
      tablesetDocument(
        { ...metadata, tables: tables ?? metadata.tables },
        viewFor(request, detailed),
      ),
    );
  }

  @Get('tap/tables/:name')
  @Allow('anyone')
  async table(
    @Param('name') name: string,
    @Who() caller: Caller,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const metadata = await this.catalog.visibleTo(caller);
    await sendXml(
      reply,
      tableDocument(findListed(metadata.tables, name), metadata.keys, viewFor(request, true)),
    );
  }
}

/** TapPlus is the client that sends no User-Agent. */
function viewFor({ headers }: FastifyRequest, detailed: boolean): TablesView {
  return { detailed, forTapPlus: headers['user-agent'] === undefined };
}
