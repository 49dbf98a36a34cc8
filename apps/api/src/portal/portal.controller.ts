import {
  Catalog,
  DEFAULT_SCHEMA,
  Jobs,
  NameResolver,
  readOutputFormat,
  Results,
  type Caller,
  type Config,
  type Job,
} from '@almagest/archive';
import { FORMATS, writeSpreadsheetCsv } from '@almagest/formats';
import type { JobDetails, JobInfo, ResolvedName, Site, TableList } from '@almagest/portal/contract';
import { Controller, Get, Inject, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Allow } from '../access/allow';
import { Who } from '../access/caller';
import { RequestParameters, required } from '../http/parameters';
import { knownVisitor } from '../access/visitor';
import { sendResult } from '../query/result-replies';
import { CONFIG } from '../archive.module';
import { readCount } from '../uws/controls';
import { RequestedJob } from '../uws/requested-job';
import { describeJob, describeJobInFull, describeTable } from './descriptions';

/** What a browser holds with ease. */
const [MAX_ROWS, MAX_CELLS] = [200_000, 6_500_000];
const [MAX_LISTED_JOBS, LISTED_QUERY_LENGTH] = [1000, 600];

@Controller('api')
export class PortalController {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly catalog: Catalog,
    private readonly jobs: Jobs,
    private readonly results: Results,
    private readonly names: NameResolver,
  ) {}

  @Get('site')
  @Allow('anyone')
  site(): Site {
    const { siteName: name, siteDescription: description, maxFiles } = this.config;
    return {
      name,
      description,
      maxFiles,
      formats: FORMATS.map(({ names, extension }) => ({ name: names[0], extension })),
    };
  }

  @Get('tables')
  @Allow('anyone')
  async tables(@Who() caller: Caller): Promise<TableList> {
    return {
      tables: (await this.catalog.visibleTo(caller)).tables.map(describeTable),
      defaultSchema: DEFAULT_SCHEMA,
    };
  }

  @Get('resolve')
  @Allow('anyone')
  resolve(
    @Who() caller: Caller,
    @Req() request: FastifyRequest,
  ): Promise<ResolvedName | { unknown: string }> {
    return this.names.resolve(required(new RequestParameters(request).get('name'), 'NAME'), caller);
  }

  @Get('jobs')
  @Allow('anyone')
  async list(@Who() caller: Caller, @Req() request: FastifyRequest): Promise<JobInfo[]> {
    const last = Math.min(
      MAX_LISTED_JOBS,
      readCount(new RequestParameters(request), 'last', 1) ?? 50,
    );
    const described: JobInfo[] = [];
    for await (const job of this.jobs.listInFull(
      { ...caller, visitor: knownVisitor(request) },
      last,
    ))
      described.push(describeJob(job, LISTED_QUERY_LENGTH));
    return described;
  }

  @Get('jobs/:id')
  @Allow('anyone')
  job(@RequestedJob() job: Job): JobDetails {
    return describeJobInFull(job);
  }

  @Get('jobs/:id/rows')
  @Allow('anyone')
  async rows(@RequestedJob() job: Job, @Res() reply: FastifyReply): Promise<void> {
    const rows = Math.min(MAX_ROWS, Math.floor(MAX_CELLS / (job.result?.fields.length ?? 1)));
    const json = readOutputFormat('json');
    await sendResult(reply, json, json.format.write(await this.results.table(job, rows)));
  }

  @Get('jobs/:id/spreadsheet')
  @Allow('anyone')
  async spreadsheet(@RequestedJob() job: Job, @Res() reply: FastifyReply): Promise<void> {
    await sendResult(
      reply,
      readOutputFormat('csv'),
      writeSpreadsheetCsv(await this.results.table(job)),
    );
  }
}
