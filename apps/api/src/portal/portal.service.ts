import { Jobs, Results, type Job, type StoredResult, type Submitter } from '@almagest/archive';
import type { OutgoingTable } from '@almagest/formats';
import type { JobInfo } from '@almagest/portal/contract';
import { Injectable } from '@nestjs/common';
import { describeJob } from './descriptions';

/** The most of a result that the portal loads. A browser holds this much with ease. */
const MAX_ROWS = 200_000;
const MAX_CELLS = 6_500_000;

const DEFAULT_LISTED_JOBS = 50;
const MAX_LISTED_JOBS = 1000;
/** A list shows only this many characters of each job's query. */
const LISTED_QUERY_LENGTH = 600;

/** Jobs and results, cut to the size that a page can show. */
@Injectable()
export class PortalService {
  constructor(
    private readonly jobs: Jobs,
    private readonly results: Results,
  ) {}

  async latestJobs(owner: Submitter, count = DEFAULT_LISTED_JOBS): Promise<JobInfo[]> {
    const described: JobInfo[] = [];
    for await (const job of this.jobs.listInFull(owner, Math.min(MAX_LISTED_JOBS, count)))
      described.push(describeJob(job, LISTED_QUERY_LENGTH));
    return described;
  }

  firstRows(job: Job): Promise<OutgoingTable> {
    const columns = job.result?.fields.length ?? 1;
    return this.results.table(job, Math.min(MAX_ROWS, Math.floor(MAX_CELLS / columns)));
  }

  spreadsheet(job: Job, hangUp: AbortSignal): Promise<StoredResult> {
    return this.results.openSpreadsheet(job, hangUp);
  }
}
