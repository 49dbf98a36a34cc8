import { setTimeout as sleep } from 'node:timers/promises';
import { JobSweeper, logOutage } from '@almagest/archive';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';

const PAUSE_MILLISECONDS = 3000;

/** Its own timer, not a repeating BullMQ job: it is what repairs an emptied Redis. */
@Injectable()
export class SweepScheduler implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly stopping = new AbortController();
  private loop: Promise<void> | undefined;

  constructor(private readonly sweeper: JobSweeper) {}

  onApplicationBootstrap(): void {
    this.loop = this.sweepUntil(this.stopping.signal);
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await this.loop;
  }

  private async sweepUntil(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      await this.sweeper.sweep().catch((error: unknown) => logOutage('sweeping jobs', error));
      await sleep(PAUSE_MILLISECONDS, undefined, { signal }).catch(() => undefined);
    }
  }
}
