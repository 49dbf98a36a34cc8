import { Jobs, type Caller, type Config } from '@almagest/archive';
import { Controller, Get, HttpCode, Inject, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Allow } from '../access/allow';
import { Who } from '../access/caller';
import { RequestParameters, required } from '../http/parameters';
import { seeOther, sendXml } from '../http/replies';
import { knownVisitor, welcomeVisitor } from '../access/visitor';
import { CONFIG } from '../archive.module';
import { readFilter } from './controls';
import { jobListDocument, jobListUrl } from './documents';
import { UwsService } from './uws.service';

@Controller('tap')
export class JobListController {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly jobs: Jobs,
    private readonly uws: UwsService,
  ) {}

  @Get('async')
  @Allow('anyone')
  async list(
    @Who() caller: Caller,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const filter = readFilter(new RequestParameters(request));
    const jobs = await this.jobs.list({ ...caller, visitor: knownVisitor(request) }, filter);
    await sendXml(reply, jobListDocument(jobs, jobListUrl(caller)));
  }

  @Post('async')
  @Allow('anyone')
  async create(
    @Who() caller: Caller,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const visitor = caller.user ? undefined : welcomeVisitor(reply, this.config);
    const lane = caller.user ? undefined : knownVisitor(request);
    const job = await this.uws.create({ ...caller, visitor, lane }, new RequestParameters(request));
    await seeOther(reply, `${jobListUrl(caller)}/${job.id}`);
  }

  /** astroquery's `remove_jobs`. */
  @Post('deletejobs')
  @Allow('anyone')
  @HttpCode(200)
  async deleteJobs(@Who() caller: Caller, @Req() request: FastifyRequest): Promise<void> {
    const ids = required(new RequestParameters(request).get('job_ids'), 'JOB_IDS');
    await this.uws.deleteAll(ids.split(/[\s,]+/), caller);
  }
}
