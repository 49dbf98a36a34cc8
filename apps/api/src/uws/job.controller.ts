import { ArchiveError, Jobs, requestedFormat, Results, type Config } from '@almagest/archive';
import { errorVotable } from '@almagest/formats';
import { Controller, Delete, Get, Inject, Param, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { VOTABLE_TYPE } from '../http/fault-filter';
import { tapUrl } from '../http/links';
import { RequestParameters } from '../http/parameters';
import { seeOther, sendXml } from '../http/replies';
import { hangUpSignal } from '../http/streaming';
import { sendStoredResult } from '../tap/result-replies';
import { CONFIG } from '../tokens';
import { readChoice, readLimits, required } from './controls';
import { jobDocument, parametersDocument, quoteOf, resultsDocument } from './documents';
import { UwsService } from './uws.service';

@Controller('tap/async/:id')
export class JobController {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly jobs: Jobs,
    private readonly results: Results,
    private readonly uws: UwsService,
  ) {}

  @Get()
  async job(
    @Param('id') id: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const job = await this.uws.read(id, new RequestParameters(request), hangUpSignal(reply));
    await sendXml(reply, jobDocument(job, this.jobUrl(request, id)));
  }

  @Post(['', 'parameters'])
  async update(
    @Param('id') id: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const parameters = new RequestParameters(request);
    if (readChoice(parameters, 'action', ['DELETE'])) return this.delete(id, request, reply);
    await this.uws.update(id, parameters);
    await seeOther(reply, this.jobUrl(request, id));
  }

  @Delete()
  async delete(
    @Param('id') id: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    await this.jobs.delete(await this.jobs.get(id));
    await seeOther(reply, `${tapUrl(request, this.config)}/async`);
  }

  @Get('phase')
  async phase(@Param('id') id: string): Promise<string> {
    return (await this.jobs.get(id)).phase;
  }

  @Post('phase')
  async changePhase(
    @Param('id') id: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const [job, parameters] = [await this.jobs.get(id), new RequestParameters(request)];
    required(parameters.get('phase'), 'PHASE');
    await this.uws.changePhase(job, parameters);
    await seeOther(reply, this.jobUrl(request, id));
  }

  @Get('executionduration')
  async executionDuration(@Param('id') id: string): Promise<string> {
    return String((await this.jobs.get(id)).executionDuration);
  }

  @Get('destruction')
  async destruction(@Param('id') id: string): Promise<string> {
    return (await this.jobs.get(id)).destroyAt.toISOString();
  }

  @Post(['executionduration', 'destruction'])
  async setLimits(
    @Param('id') id: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const [job, limits] = [await this.jobs.get(id), readLimits(new RequestParameters(request))];
    required(limits.executionDuration ?? limits.destroyAt, 'EXECUTIONDURATION or DESTRUCTION');
    await this.jobs.setLimits(job, limits);
    await seeOther(reply, this.jobUrl(request, id));
  }

  @Get('quote')
  async quote(@Param('id') id: string): Promise<string> {
    return quoteOf(await this.jobs.get(id))?.toISOString() ?? '';
  }

  /** Anonymous jobs have no owner. */
  @Get('owner')
  async owner(@Param('id') id: string): Promise<string> {
    await this.jobs.get(id);
    return '';
  }

  @Get('parameters')
  async parameters(@Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    await sendXml(reply, parametersDocument(await this.jobs.get(id)));
  }

  @Get('error')
  async error(@Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    const { error, phase } = await this.jobs.get(id);
    if (error === null)
      throw new ArchiveError('not-found', `The job is ${phase}, and has no error.`);
    await sendXml(reply, errorVotable(error), VOTABLE_TYPE);
  }

  @Get('results')
  async resultList(
    @Param('id') id: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    await sendXml(reply, resultsDocument(await this.jobs.get(id), this.jobUrl(request, id)));
  }

  @Get('results/result')
  async result(
    @Param('id') id: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const result = await this.results.open(
      await this.jobs.get(id),
      requestedFormat(new RequestParameters(request).toRecord()),
    );
    await sendStoredResult(reply, result);
  }

  private jobUrl(request: FastifyRequest, id: string): string {
    return `${tapUrl(request, this.config)}/async/${id}`;
  }
}
