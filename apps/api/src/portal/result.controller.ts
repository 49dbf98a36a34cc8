import { readOutputFormat, Results, type Job } from '@almagest/archive';
import { Controller, Get, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { HangUp } from '../http/route-arguments';
import { sendResult, sendStoredResult } from '../query/result-replies';
import { RequestedJob } from '../uws/requested-job';

/** The most of a result that the portal loads. A browser holds this much with ease. */
const MAX_ROWS = 200_000;
const MAX_CELLS = 6_500_000;

@Controller('api/jobs/:id')
export class ResultController {
  constructor(private readonly results: Results) {}

  @Get('rows')
  @Allow('anyone')
  async rows(@RequestedJob() job: Job, @Res() reply: FastifyReply): Promise<void> {
    const json = readOutputFormat('json');
    const columns = job.result?.fields.length ?? 1;
    const table = await this.results.table(
      job,
      Math.min(MAX_ROWS, Math.floor(MAX_CELLS / columns)),
    );
    await sendResult(reply, json, json.format.write(table));
  }

  @Get('spreadsheet')
  @Allow('anyone')
  async spreadsheet(
    @RequestedJob() job: Job,
    @HangUp() hangUp: AbortSignal,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    await sendStoredResult(reply, await this.results.openSpreadsheet(job, hangUp));
  }
}
