import { once } from 'node:events';
import { nextPlace, type Archive, type Entry, type Place } from '@almagest/archive';
import { Inject, Injectable } from '@nestjs/common';
import { ARCHIVE } from './archive-token';
import { QueueProcessor } from './queue-processor';

/** How long a spare place stays open if no job comes to it. */
const OPEN_MILLISECONDS = 1000;

/** Takes UWS jobs. Its concurrency is the number of usual places, except while a spare one is open. */
@Injectable()
export class JobProcessor extends QueueProcessor {
  private held = 0;

  constructor(@Inject(ARCHIVE) private readonly archive: Archive) {
    super();
  }

  async process(entry: Entry): Promise<void> {
    this.closeSparePlace();
    this.held++;
    await this.archive.jobRunner.process(entry).finally(() => this.held--);
  }

  nextPlace(): Place | undefined {
    return nextPlace(this.held, this.archive.config.workerJobs);
  }

  /**
   * Takes one job more than now. Afterwards the worker takes none until it is below its usual
   * places again, so the spare place is free as soon as any of its jobs ends.
   */
  async openSparePlace(): Promise<void> {
    const taken = once(this.worker, 'active', { signal: AbortSignal.timeout(OPEN_MILLISECONDS) });
    this.worker.concurrency = this.held + 1;
    // A full BullMQ worker looks at its concurrency only when a job ends, or when it is resumed.
    const woken = this.worker.pause(true).then(() => this.worker.resume());
    await Promise.allSettled([taken, woken]);
    this.closeSparePlace();
  }

  private closeSparePlace(): void {
    this.worker.concurrency = this.archive.config.workerJobs;
  }
}
