import { setTimeout as sleep } from 'node:timers/promises';
import { JobRunner, JobSweeper, logOutage } from '@almagest/archive';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';

const PAUSE_MILLISECONDS = 1000;

/** Its own timer, not a repeating BullMQ job: it is what repairs an emptied Redis. */
@Injectable()
export class SweepScheduler implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly stopping = new AbortController();
  private loop: Promise<void> | undefined;

  constructor(
    private readonly sweeper: JobSweeper,
    private readonly runner: JobRunner,
  ) {}

  onApplicationBootstrap(): void {
    this.loop = this.sweepUntil(this.stopping.signal);
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await this.loop;
  }

  private async sweepUntil(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      // This fills the spare places, and keeps jobs going while Redis is down.
      void this.runner.work();
      await this.sweeper.sweep().catch((error: unknown) => logOutage('sweeping jobs', error));
      await sleep(PAUSE_MILLISECONDS, undefined, { signal }).catch(() => undefined);
    }
  }
}
