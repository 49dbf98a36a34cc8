import { setTimeout as sleep } from 'node:timers/promises';
import { keepSchedules, type Archive } from '@almagest/archive';
import {
  Inject,
  Injectable,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { ARCHIVE } from './archive-token';

const PAUSE_MILLISECONDS = 2000;

/** BullMQ's job schedulers live in Redis, so a timer of our own puts them back when it is emptied. */
@Injectable()
export class ScheduleKeeper implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly stopping = new AbortController();

  constructor(@Inject(ARCHIVE) private readonly archive: Archive) {}

  onApplicationBootstrap(): void {
    void this.keepUntil(this.stopping.signal);
  }

  onModuleDestroy(): void {
    this.stopping.abort();
  }

  private async keepUntil(signal: AbortSignal): Promise<void> {
    const { queues } = this.archive;
    while (!signal.aborted) {
      await keepSchedules(queues).catch(queues.report);
      await sleep(PAUSE_MILLISECONDS, undefined, { signal }).catch(() => undefined);
    }
  }
}
