import { mayHave, putBack, type Archive, type Entry, type Ticket } from '@almagest/archive';
import { Inject, Injectable } from '@nestjs/common';
import { ARCHIVE } from './archive-token';
import { JobProcessor } from './job.processor';
import { QueueProcessor } from './queue-processor';

/** How long a worker leaves all tickets to the others, after one that it could not serve. */
const PAUSE_MILLISECONDS = 250;

/** Takes tickets, and lets the job of each pass the queue into one of this worker's spare places. */
@Injectable()
export class SparePlaceProcessor extends QueueProcessor {
  constructor(
    @Inject(ARCHIVE) private readonly archive: Archive,
    private readonly jobs: JobProcessor,
  ) {
    super();
  }

  async process(ticket: Entry<Ticket>): Promise<void> {
    const { jobQueue } = this.archive;
    const { job, entitlement } = ticket.data;
    if (!(await jobQueue.isReady(job))) return;
    const place = this.jobs.nextPlace();
    // A usual place that is free is about to be taken, by this job or by one ahead of it.
    if (place && place !== 'usual' && mayHave(entitlement, place)) {
      await jobQueue.moveToFront(job);
      await this.jobs.openSparePlace();
      if (!(await jobQueue.isReady(job))) return;
    }
    await this.worker.pause(true);
    setTimeout(() => void this.worker.resume(), PAUSE_MILLISECONDS);
    await putBack(ticket, 0);
  }
}
