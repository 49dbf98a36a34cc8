import { Jobs, type Config } from '@almagest/archive';
import { Controller, Get, HttpCode, Inject, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { tapUrl } from '../http/links';
import { RequestParameters } from '../http/parameters';
import { seeOther, sendXml } from '../http/replies';
import { knownVisitor, welcomeVisitor } from '../http/visitor';
import { CONFIG } from '../tokens';
import { readFilter, required } from './controls';
import { jobListDocument } from './documents';
import { UwsService } from './uws.service';

@Controller('tap')
export class JobListController {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly jobs: Jobs,
    private readonly uws: UwsService,
  ) {}

  @Get('async')
  async list(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const filter = readFilter(new RequestParameters(request));
    const visitor = knownVisitor(request);
    const jobs = visitor ? await this.jobs.list(visitor, filter) : [];
    await sendXml(reply, jobListDocument(jobs, `${tapUrl(request, this.config)}/async`));
  }

  @Post('async')
  async create(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const base = tapUrl(request, this.config);
    const job = await this.uws.create(
      welcomeVisitor(request, reply, this.config),
      new RequestParameters(request),
    );
    await seeOther(reply, `${base}/async/${job.id}`);
  }

  /** astroquery's `remove_jobs`. */
  @Post('deletejobs')
  @HttpCode(200)
  async deleteJobs(@Req() request: FastifyRequest): Promise<void> {
    await this.uws.deleteAll(
      required(new RequestParameters(request).get('job_ids'), 'JOB_IDS').split(/[\s,]+/),
    );
  }
}
