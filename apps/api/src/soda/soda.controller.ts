import { AvailabilityCheck, type Caller } from '@almagest/archive';
import { Controller, Get, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { Who } from '../access/caller';
import { GetOrPost } from '../http/get-or-post';
import type { RequestParameters } from '../http/parameters';
import { sendXml } from '../http/replies';
import { Sent } from '../http/route-arguments';
import { availabilityDocument } from '../vosi/availability';
import { capabilitiesOf, endpoint } from '../vosi/endpoints';
import { readCutoutRequest } from './cutout-request';
import { SodaService } from './soda.service';
import { readZipRequest } from './zip/zip-request';
import { ZipService } from './zip/zip.service';

@Controller('soda')
export class SodaController {
  constructor(
    private readonly cutouts: SodaService,
    private readonly zips: ZipService,
    private readonly availabilityCheck: AvailabilityCheck,
  ) {}

  @GetOrPost(['', 'sync'])
  @Allow('anyone')
  cutout(@Sent() parameters: RequestParameters, @Res() reply: FastifyReply): Promise<void> {
    return this.cutouts.answer(reply, readCutoutRequest(parameters));
  }

  @GetOrPost('zip')
  @Allow('anyone')
  zip(@Sent() parameters: RequestParameters, @Res() reply: FastifyReply): Promise<void> {
    return this.zips.answer(reply, readZipRequest(parameters));
  }

  @Get('capabilities')
  @Allow('anyone')
  capabilities(@Who() { serviceUrl }: Caller, @Res() reply: FastifyReply): Promise<void> {
    const url = `${serviceUrl}/soda`;
    const sync = endpoint('SODA#sync-1.0', `${url}/sync`, { secured: true });
    return sendXml(reply, capabilitiesOf(url, sync));
  }

  @Get('availability')
  @Allow('anyone')
  async availability(@Res() reply: FastifyReply): Promise<void> {
    await sendXml(reply, await availabilityDocument(this.availabilityCheck));
  }
}
