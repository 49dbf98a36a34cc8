import { AvailabilityCheck, type Caller, type Config } from '@almagest/archive';
import { Controller, Get, Inject, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { Who } from '../access/caller';
import { CatalogDocuments } from '../admission/catalog-documents';
import { Places } from '../admission/places';
import { CONFIG } from '../archive.module';
import { GetOrPost } from '../http/get-or-post';
import type { RequestParameters } from '../http/parameters';
import { sendXml } from '../http/replies';
import { Sent } from '../http/route-arguments';
import { availabilityDocument } from '../vosi/availability';
import { capabilitiesOf } from '../vosi/endpoints';
import { responseTo } from './protocol/response';
import { harvesting } from './records/capabilities';
import { RegistryService } from './registry.service';

@Controller('oai')
export class OaiController {
  private readonly places: Places;
  private readonly documents: CatalogDocuments;

  constructor(
    @Inject(CONFIG) config: Config,
    private readonly registry: RegistryService,
    private readonly availabilityCheck: AvailabilityCheck,
  ) {
    this.places = new Places(config, { name: 'requests to the registry', total: 4, perCaller: 2 });
    this.documents = new CatalogDocuments(config, 'text/xml; charset=utf-8');
  }

  @GetOrPost()
  @Allow('anyone')
  async harvest(
    @Who() { serviceUrl }: Caller,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    let pieces: Iterable<string> = [];
    // These few places are for the work in the database. A slow reader must not hold one.
    await this.places.answer(reply, async () => {
      pieces = responseTo(parameters, await this.registry.repositoryAt(serviceUrl));
    });
    await this.documents.sendUnkept(reply, () => pieces);
  }

  @Get('capabilities')
  @Allow('anyone')
  capabilities(@Who() { serviceUrl }: Caller, @Res() reply: FastifyReply): Promise<void> {
    const url = `${serviceUrl}/oai`;
    return sendXml(reply, capabilitiesOf(url, harvesting(url)));
  }

  @Get('availability')
  @Allow('anyone')
  async availability(@Res() reply: FastifyReply): Promise<void> {
    await sendXml(reply, await availabilityDocument(this.availabilityCheck));
  }
}
