import { Jobs, type Caller, type Config, type Submitter } from '@almagest/archive';
import { Controller, Get, HttpCode, Inject, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { sessionOf } from '../access/authentication';
import { Who } from '../access/caller';
import { JobOwner, welcomeSubmitter } from '../access/visitor';
import { CONFIG } from '../archive.module';
import type { RequestParameters } from '../http/parameters';
import { Places } from '../admission/places';
import { seeOther, sendXml } from '../http/replies';
import { Sent } from '../http/route-arguments';
import { jobListDocument } from './documents';
import { jobUrl } from './job-address';
import { readFilter, readJobIds, readNewJob } from './requests';
import { UwsService } from './uws.service';

@Controller('tap')
export class JobListController {
  private readonly deletions: Places;

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly jobs: Jobs,
    private readonly uws: UwsService,
  ) {
    this.deletions = new Places(config, { name: 'deletions of jobs', total: 8, perCaller: 2 });
  }

  @Get('async')
  @Allow('anyone')
  async list(
    @JobOwner() owner: Submitter,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const jobs = await this.jobs.list(owner, readFilter(parameters));
    await sendXml(reply, jobListDocument(jobs, owner));
  }

  @Post('async')
  @Allow('anyone')
  async create(@Sent() parameters: RequestParameters, @Res() reply: FastifyReply): Promise<void> {
    const submitter = welcomeSubmitter(reply, this.config);
    const job = await this.uws.create(submitter, readNewJob(parameters));
    const session = sessionOf(reply.request, this.config);
    const key = session && (await this.jobs.keys.issue(job, session));
    await seeOther(reply, jobUrl({ id: job.id, key }, submitter));
  }

  /** astroquery's `remove_jobs`. */
  @Post('deletejobs')
  @Allow('anyone')
  @HttpCode(200)
  deleteJobs(
    @Who() caller: Caller,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const ids = readJobIds(parameters);
    return this.deletions.answer(reply, async ({ signal }) => {
      await this.uws.deleteAll(ids, caller, signal);
      await reply.send();
    });
  }
}
