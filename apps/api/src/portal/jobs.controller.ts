import { Jobs, type Config, type Job, type Submitter } from '@almagest/archive';
import type { JobDetails, JobInfo } from '@almagest/portal/contract';
import { Controller, Get, HttpCode, Inject, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { JobOwner } from '../access/visitor';
import { Places } from '../admission/places';
import { CONFIG } from '../archive.module';
import { readCount, required, type RequestParameters } from '../http/parameters';
import { Sent } from '../http/route-arguments';
import { RequestedJob } from '../uws/requested-job';
import { describeJob, describeJobInFull } from './descriptions';
import { readJobSearch } from './job-search';

const DEFAULT_LISTED_JOBS = 50;
const MAX_LISTED_JOBS = 1000;
/** A list shows only this many characters of each job's query. */
const LISTED_QUERY_LENGTH = 600;

@Controller('api')
export class JobsController {
  private readonly searches: Places;

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly jobs: Jobs,
  ) {
    this.searches = new Places(config, { name: 'searches of jobs', total: 4, perCaller: 2 });
  }

  @Get('jobs')
  @Allow('anyone')
  list(
    @JobOwner() owner: Submitter,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const search = readJobSearch(owner, parameters);
    const skip = Math.min(Number.MAX_SAFE_INTEGER, readCount(parameters, 'skip', 0) ?? 0);
    const take = Math.min(MAX_LISTED_JOBS, readCount(parameters, 'last', 1) ?? DEFAULT_LISTED_JOBS);
    return this.searches.answer(reply, async ({ signal }) => {
      const described: JobInfo[] = [];
      for await (const job of this.jobs.history.find(search, skip, take)) {
        signal.throwIfAborted();
        described.push(describeJob(job, this.config, LISTED_QUERY_LENGTH));
      }
      // A slow reader must not keep the place.
      void reply.send(described);
    });
  }

  @Get('job-count')
  @Allow('anyone')
  count(
    @JobOwner() owner: Submitter,
    @Sent() parameters: RequestParameters,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const search = readJobSearch(owner, parameters);
    return this.searches.answer(reply, async () => {
      await reply.send({ count: await this.jobs.history.count(search) });
    });
  }

  @Get('jobs/:id')
  @Allow('anyone')
  job(@RequestedJob() job: Job): JobDetails {
    return describeJobInFull(job, this.config);
  }

  @Post('jobs/:id/name')
  @Allow('anyone')
  @HttpCode(204)
  rename(@RequestedJob() job: Job, @Sent() parameters: RequestParameters): Promise<void> {
    return this.jobs.rename(job, required(parameters.get('name'), 'NAME'));
  }
}
