import { Jobs, requestedFormat, type Caller, type Job } from '@almagest/archive';
import { Controller, Delete, Get, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { Who } from '../access/caller';
import type { RequestParameters } from '../http/parameters';
import { seeOther, sendXml, VOTABLE_TYPE } from '../http/replies';
import { HangUp, Sent } from '../http/route-arguments';
import { sendStoredResult } from '../query/result-replies';
import {
  errorDocument,
  jobDocument,
  parametersDocument,
  quoteOf,
  resultsDocument,
} from './documents';
import { jobListUrl, jobUrl, type AddressedJob } from './job-address';
import { ReadableJob, RequestedJob } from './requested-job';
import {
  asksForDeletion,
  readJobUpdate,
  readLimitsChange,
  readPhaseChange,
  readWait,
} from './requests';
import { UwsService } from './uws.service';
import { WaitingService } from './waiting.service';

/** Anyone may call these routes, but a user's job is found only for that user, or for reading by its key. */
@Controller('tap/async/:id')
export class JobController {
  constructor(
    private readonly jobs: Jobs,
    private readonly uws: UwsService,
    private readonly waiting: WaitingService,
  ) {}

  @Get()
  @Allow('anyone')
  async job(
    @ReadableJob() job: AddressedJob,
    @Who() caller: Caller,
    @Sent() parameters: RequestParameters,
    @HangUp() hangUp: AbortSignal,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const latest = await this.waiting.waitForChange(job, readWait(parameters), hangUp);
    await sendXml(reply, jobDocument({ ...latest, key: job.key }, caller));
  }

  @Post(['', 'parameters'])
  @Allow('anyone')
  async update(
    @RequestedJob() job: Job,
    @Who() caller: Caller,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    if (asksForDeletion(parameters)) return this.delete(job, caller, reply);
    await this.uws.update(job, readJobUpdate(parameters));
    await seeOther(reply, jobUrl(job, caller));
  }

  @Delete()
  @Allow('anyone')
  async delete(
    @RequestedJob() job: Job,
    @Who() caller: Caller,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    await this.jobs.delete(job);
    await seeOther(reply, jobListUrl(caller));
  }

  @Get('phase')
  @Allow('anyone')
  phase(@ReadableJob() job: Job): string {
    return job.phase;
  }

  @Post('phase')
  @Allow('anyone')
  async changePhase(
    @RequestedJob() job: Job,
    @Who() caller: Caller,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    await this.uws.changePhase(job, readPhaseChange(parameters));
    await seeOther(reply, jobUrl(job, caller));
  }

  @Get('executionduration')
  @Allow('anyone')
  executionDuration(@ReadableJob() job: Job): string {
    return String(job.executionDuration);
  }

  @Get('destruction')
  @Allow('anyone')
  destruction(@ReadableJob() job: Job): string {
    return job.destroyAt.toISOString();
  }

  @Post(['executionduration', 'destruction'])
  @Allow('anyone')
  async setLimits(
    @RequestedJob() job: Job,
    @Who() caller: Caller,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    await this.jobs.setLimits(job, readLimitsChange(parameters));
    await seeOther(reply, jobUrl(job, caller));
  }

  @Get('quote')
  @Allow('anyone')
  quote(@ReadableJob() job: Job): string {
    return quoteOf(job)?.toISOString() ?? '';
  }

  @Get('owner')
  @Allow('anyone')
  owner(@ReadableJob() job: Job): string {
    return job.owner ?? '';
  }

  @Get('parameters')
  @Allow('anyone')
  parameters(@ReadableJob() job: Job, @Res() reply: FastifyReply): Promise<void> {
    return sendXml(reply, parametersDocument(job));
  }

  @Get('error')
  @Allow('anyone')
  error(@ReadableJob() job: Job, @Res() reply: FastifyReply): Promise<void> {
    return sendXml(reply, errorDocument(job), VOTABLE_TYPE);
  }

  @Get('results')
  @Allow('anyone')
  resultList(
    @ReadableJob() job: AddressedJob,
    @Who() caller: Caller,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return sendXml(reply, resultsDocument(job, caller));
  }

  @Get('results/result')
  @Allow('anyone')
  async result(
    @ReadableJob() job: Job,
    @Sent() parameters: RequestParameters,
    @HangUp() hangUp: AbortSignal,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const format = requestedFormat(parameters.toRecord());
    await sendStoredResult(reply, await this.uws.openResult(job, format, hangUp));
  }
}
