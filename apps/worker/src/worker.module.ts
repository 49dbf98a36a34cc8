import { JobRunner, JobSweeper, logOutage, QUEUE_NAME, type Archive } from '@almagest/archive';
import { BullModule, getQueueToken } from '@nestjs/bullmq';
import { Inject, Module, type DynamicModule } from '@nestjs/common';
import type { Queue } from 'bullmq';
import { CONFIG, JobProcessor } from './job.processor';
import { SweepScheduler } from './sweep.scheduler';

@Module({ providers: [JobProcessor, SweepScheduler] })
export class WorkerModule {
  /** Nest opens a queue beside each worker. Without a listener, it would print every retry. */
  constructor(@Inject(getQueueToken(QUEUE_NAME)) queue: Queue) {
    queue.on('error', (error) => logOutage('waiting for jobs from Redis', error));
  }

  static serving(archive: Archive): DynamicModule {
    return {
      module: WorkerModule,
      imports: [BullModule.registerQueue({ name: QUEUE_NAME, ...archive.queue.address })],
      providers: [
        { provide: CONFIG, useValue: archive.config },
        { provide: JobRunner, useValue: archive.runner },
        { provide: JobSweeper, useValue: archive.sweeper },
      ],
    };
  }
}
