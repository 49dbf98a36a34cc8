import {
  JOB_QUEUE,
  MAX_INTERRUPTIONS,
  SPARE_PLACE_QUEUE,
  TASK_QUEUES,
  type Archive,
} from '@almagest/archive';
import { BullModule, Processor } from '@nestjs/bullmq';
import { Module, type DynamicModule, type Type } from '@nestjs/common';
import type { WorkerOptions } from 'bullmq';
import { ARCHIVE } from './archive-token';
import { JobProcessor } from './job.processor';
import type { QueueProcessor } from './queue-processor';
import { ScheduleKeeper } from './schedule-keeper';
import { SparePlaceProcessor } from './spare-place.processor';
import { TaskProcessor } from './task.processor';

/** So that one caller's conversions, of which there are two at a time, leave places for others. */
const MIN_TASK_PLACES = 4;

@Module({})
export class WorkerModule {
  static serving(archive: Archive): DynamicModule {
    const { workerJobs, workerTimeoutSeconds } = archive.config;
    // The options depend on settings, so the decorator is applied here and not on each class.
    const taking = (
      queue: string,
      processor: Type<QueueProcessor>,
      options: Partial<WorkerOptions>,
    ): Type<QueueProcessor> => {
      Processor(queue, {
        autorun: false,
        // A worker renews its locks each second. One that has run out marks a worker as dead.
        lockDuration: 1000 * workerTimeoutSeconds,
        lockRenewTime: 1000,
        stalledInterval: 500,
        runRetryDelay: 1000,
        ...options,
      })(processor);
      return processor;
    };
    const processors = [
      // The record counts the interruptions, so BullMQ must deliver the job once more to end it.
      taking(JOB_QUEUE, JobProcessor, {
        concurrency: workerJobs,
        maxStalledCount: MAX_INTERRUPTIONS,
      }),
      taking(SPARE_PLACE_QUEUE, SparePlaceProcessor, { concurrency: 1 }),
      ...TASK_QUEUES.map((queue) =>
        taking(queue, class extends TaskProcessor {}, {
          concurrency: Math.max(workerJobs, MIN_TASK_PLACES),
        }),
      ),
    ];
    return {
      module: WorkerModule,
      // No queue is registered, since the archive has its own connections for adding jobs.
      imports: [BullModule.forRoot(archive.queues.address), BullModule.registerQueue()],
      providers: [{ provide: ARCHIVE, useValue: archive }, ScheduleKeeper, ...processors],
    };
  }
}
