import { Results, type ExtractRequest, type Job, type StoredResult } from '@almagest/archive';
import type { PreparedFile, PreparedLink } from '@almagest/portal/contract/results';
import { Controller, Get, HttpCode, Param, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { attachment } from '../files/attachment';
import { required, type RequestParameters } from '../http/parameters';
import { HangUp, Sent } from '../http/route-arguments';
import { sendStoredResult } from '../query/result-replies';
import { RequestedJob } from '../uws/requested-job';

const MAX_NAME_LENGTH = 100;

/**
 * Downloads of chosen rows and columns. A POST has the file written and a GET fetches it, so that
 * the portal can show the wait and any failure, and still leave the saving to the browser.
 */
@Controller('api/jobs/:id')
export class ResultExtractsController {
  constructor(private readonly results: Results) {}

  @Post('extract')
  @Allow('anyone')
  @HttpCode(200)
  async prepare(
    @RequestedJob() job: Job,
    @Sent() parameters: RequestParameters,
    @HangUp() hangUp: AbortSignal,
  ): Promise<PreparedFile> {
    const { format, extract, size } = await this.results.cut(job, readRequest(parameters), hangUp);
    const query = new URLSearchParams({ format: format.names[0], ...(extract && { extract }) });
    return { path: `/api/jobs/${job.id}/extract?${query.toString()}`, size };
  }

  @Get('extract')
  @Allow('anyone')
  async download(
    @RequestedJob() job: Job,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const format = required(parameters.get('format'), 'FORMAT');
    const file = await this.results.openCut(job, format, parameters.get('extract'));
    await sendStoredResult(reply, { ...file, disposition: attachment(fileNameOf(job, file)) });
  }

  @Post('links')
  @Allow('anyone')
  @HttpCode(200)
  async link(
    @RequestedJob() job: Job,
    @Sent() parameters: RequestParameters,
    @HangUp() hangUp: AbortSignal,
  ): Promise<PreparedLink> {
    const file = await this.results.cut(job, readRequest(parameters), hangUp);
    const { secret, expiresAt } = await this.results.link(job, file);
    return { path: `/api/jobs/${job.id}/links/${secret}`, size: file.size, expiresAt };
  }

  /** For desktop tools, which have no cookie. The secret stands in for it. */
  @Get('links/:secret')
  @Allow('anyone')
  async linked(
    @Param() { id, secret }: { id: string; secret: string },
    @Res() reply: FastifyReply,
  ): Promise<void> {
    await sendStoredResult(reply, await this.results.openLinked(id, secret));
  }
}

function readRequest(parameters: RequestParameters): ExtractRequest {
  return {
    format: required(parameters.get('format'), 'FORMAT'),
    rows: parameters.get('rows'),
    columns: parameters.get('columns'),
  };
}

/** Without a name, the start of the id tells a day's downloads apart. */
function fileNameOf({ id, runId }: Job, { format }: StoredResult): string {
  const name =
    runId?.replace(/[\p{C}/\\]/gu, '_').slice(0, MAX_NAME_LENGTH) || `result-${id.slice(0, 6)}`;
  return `${name.toWellFormed()}.${format.extension}`;
}
