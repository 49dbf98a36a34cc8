import {
  Associations,
  AvailabilityCheck,
  Files,
  ResultWriter,
  type Caller,
  type Config,
} from '@almagest/archive';
import { Controller, Get, Inject, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { Who } from '../access/caller';
import { CONFIG } from '../archive.module';
import { GetOrPost } from '../http/get-or-post';
import type { RequestParameters } from '../http/parameters';
import { Places } from '../admission/places';
import { sendXml } from '../http/replies';
import { Sent } from '../http/route-arguments';
import { sendResult } from '../query/result-replies';
import { availabilityDocument } from '../vosi/availability';
import { simpleCapabilities } from '../vosi/endpoints';
import { linksDocument, outgoingLinks } from './links-document';
import { readLinksRequest } from './links-request';
import { linksTable, type Findings } from './links-table';
import { relatedLinks } from './related-links';

@Controller('datalink')
export class DatalinkController {
  private readonly places: Places;
  private readonly writer: ResultWriter;

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly files: Files,
    private readonly associations: Associations,
    private readonly availabilityCheck: AvailabilityCheck,
  ) {
    this.places = new Places(config, { name: 'DataLink requests', total: 32, perCaller: 4 });
    this.writer = new ResultWriter(config);
  }

  @GetOrPost()
  @Allow('anyone')
  async links(
    @Who() caller: Caller,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const request = readLinksRequest(parameters);
    await this.places.answer(reply, async ({ signal }) => {
      const { ids, format, mediaType } = request;
      const table = linksTable(ids, await this.find(ids, caller, signal));
      const overflowed = request.overflowed || table.isCut;
      if (format.names.includes('votable'))
        return sendXml(reply, linksDocument(table, overflowed, caller.serviceUrl), mediaType);
      const writing = { format, namesAsIds: false, quotaKey: caller.quotaKey };
      const bytes = this.writer.write(outgoingLinks(table, overflowed), writing);
      const limits = { stopped: signal, seconds: this.config.syncSeconds };
      return sendResult(reply.status(200), request, bytes, limits);
    });
  }

  @Get('capabilities')
  @Allow('anyone')
  capabilities(@Who() { serviceUrl }: Caller, @Res() reply: FastifyReply): Promise<void> {
    return sendXml(reply, simpleCapabilities('DataLink#links-1.0', `${serviceUrl}/datalink`));
  }

  @Get('availability')
  @Allow('anyone')
  async availability(@Res() reply: FastifyReply): Promise<void> {
    await sendXml(reply, await availabilityDocument(this.availabilityCheck));
  }

  private async find(
    ids: readonly string[],
    caller: Caller,
    signal: AbortSignal,
  ): Promise<Findings> {
    const files = await this.files.findByIds(ids, caller, signal);
    const frames = [...files.values()];
    const withoutFootprint = await this.files.withoutFootprint(frames, caller, signal);
    const related = await relatedLinks(
      frames,
      (table, values, wanted) => this.associations.ofRows(table, values, wanted, caller, signal),
      signal,
    );
    return { files, related, withoutFootprint };
  }
}
