import { ArchiveError, Jobs, requestedFormat, Results, type Job } from '@almagest/archive';
import { errorVotable } from '@almagest/formats';
import { Controller, Delete, Get, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { callerOf } from '../access/caller';
import { readChoice, RequestParameters, required } from '../http/parameters';
import { seeOther, sendXml, VOTABLE_TYPE } from '../http/replies';
import { hangUpSignal } from '../http/streaming';
import { sendStoredResult } from '../query/result-replies';
import { readLimits } from './controls';
import { jobDocument, jobListUrl, parametersDocument, quoteOf, resultsDocument } from './documents';
import { RequestedJob } from './requested-job';
import { UwsService } from './uws.service';

@Controller('tap/async/:id')
export class JobController {
  constructor(
    private readonly jobs: Jobs,
    private readonly results: Results,
    private readonly uws: UwsService,
  ) {}

  @Get()
  @Allow('anyone')
  async job(@RequestedJob() job: Job, @Res() reply: FastifyReply): Promise<void> {
    const latest = await this.uws.read(
      job,
      new RequestParameters(reply.request),
      hangUpSignal(reply),
    );
    await sendXml(reply, jobDocument(latest, jobUrl(job, reply)));
  }

  @Post(['', 'parameters'])
  @Allow('anyone')
  async update(@RequestedJob() job: Job, @Res() reply: FastifyReply): Promise<void> {
    const parameters = new RequestParameters(reply.request);
    if (readChoice(parameters, 'action', ['DELETE'])) return this.delete(job, reply);
    await this.uws.update(job, parameters);
    await seeOther(reply, jobUrl(job, reply));
  }

  @Delete()
  @Allow('anyone')
  async delete(@RequestedJob() job: Job, @Res() reply: FastifyReply): Promise<void> {
    await this.jobs.delete(job);
    await seeOther(reply, jobListUrl(callerOf(reply.request)));
  }

  @Get('phase')
  @Allow('anyone')
  phase(@RequestedJob() job: Job): string {
    return job.phase;
  }

  @Post('phase')
  @Allow('anyone')
  async changePhase(@RequestedJob() job: Job, @Res() reply: FastifyReply): Promise<void> {
    const parameters = new RequestParameters(reply.request);
    required(parameters.get('phase'), 'PHASE');
    await this.uws.changePhase(job, parameters);
    await seeOther(reply, jobUrl(job, reply));
  }

  @Get('executionduration')
  @Allow('anyone')
  executionDuration(@RequestedJob() job: Job): string {
    return String(job.executionDuration);
  }

  @Get('destruction')
  @Allow('anyone')
  destruction(@RequestedJob() job: Job): string {
    return job.destroyAt.toISOString();
  }

  @Post(['executionduration', 'destruction'])
  @Allow('anyone')
  async setLimits(@RequestedJob() job: Job, @Res() reply: FastifyReply): Promise<void> {
    const limits = readLimits(new RequestParameters(reply.request));
    required(limits.executionDuration ?? limits.destroyAt, 'EXECUTIONDURATION or DESTRUCTION');
    await this.jobs.setLimits(job, limits);
    await seeOther(reply, jobUrl(job, reply));
  }

  @Get('quote')
  @Allow('anyone')
  quote(@RequestedJob() job: Job): string {
    return quoteOf(job)?.toISOString() ?? '';
  }

  @Get('owner')
  @Allow('anyone')
  owner(@RequestedJob() job: Job): string {
    return job.owner ?? '';
  }

  @Get('parameters')
  @Allow('anyone')
  parameters(@RequestedJob() job: Job, @Res() reply: FastifyReply): Promise<void> {
    return sendXml(reply, parametersDocument(job));
  }

  @Get('error')
  @Allow('anyone')
  error(@RequestedJob() { error, phase }: Job, @Res() reply: FastifyReply): Promise<void> {
    if (error === null)
      throw new ArchiveError('not-found', `The job is ${phase}, and has no error.`);
    return sendXml(reply, errorVotable(error), VOTABLE_TYPE);
  }

  @Get('results')
  @Allow('anyone')
  resultList(@RequestedJob() job: Job, @Res() reply: FastifyReply): Promise<void> {
    return sendXml(reply, resultsDocument(job, jobUrl(job, reply)));
  }

  @Get('results/result')
  @Allow('anyone')
  async result(@RequestedJob() job: Job, @Res() reply: FastifyReply): Promise<void> {
    const format = requestedFormat(new RequestParameters(reply.request).toRecord());
    await sendStoredResult(reply, await this.results.open(job, format));
  }
}

function jobUrl({ id }: Job, { request }: FastifyReply): string {
  return `${jobListUrl(callerOf(request))}/${id}`;
}
