import { Files, type Caller } from '@almagest/archive';
import { Controller, Get, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Allow } from '../access/allow';
import { Who } from '../access/caller';
import { GetOrPost } from '../http/get-or-post';
import { RequestParameters } from '../http/parameters';
import { sendXml, VOTABLE_TYPE } from '../http/replies';
import { simpleCapabilities } from '../vosi/endpoints';
import { linksDocument } from './links-document';

/** Clients ask again for the IDs beyond an overflow. */
const MAX_IDS = 1000;

@Controller('datalink')
export class DatalinkController {
  constructor(private readonly files: Files) {}

  @GetOrPost()
  @Allow('anyone')
  async links(
    @Who() caller: Caller,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const wanted = [...new Set(new RequestParameters(request).all('id'))];
    const ids = wanted.slice(0, MAX_IDS);
    const document = linksDocument(
      ids,
      await this.files.findByIds(ids, caller),
      wanted.length > MAX_IDS,
    );
    await sendXml(reply, document, `${VOTABLE_TYPE};content=datalink`);
  }

  @Get('capabilities')
  @Allow('anyone')
  capabilities(@Who() { serviceUrl }: Caller, @Res() reply: FastifyReply): Promise<void> {
    return sendXml(reply, simpleCapabilities('DataLink#links-1.0', `${serviceUrl}/datalink`));
  }
}
