import { JobRunner, logOutage, QUEUE_NAME, type Config, type Dispatch } from '@almagest/archive';
import { OnWorkerEvent, Processor, WorkerHost } from '@nestjs/bullmq';
import { Inject, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import type { Job } from 'bullmq';

export const CONFIG = Symbol('config');

@Processor(QUEUE_NAME, { autorun: false })
export class JobProcessor extends WorkerHost implements OnApplicationBootstrap, OnModuleDestroy {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly runner: JobRunner,
  ) {
    super();
  }

  onApplicationBootstrap(): void {
    this.worker.concurrency = this.config.workerJobs;
    this.worker.run().catch((error: unknown) => this.onError(error));
  }

  /** If this fails, PostgreSQL still has the job, and the sweeper sends it again. */
  process({ data }: Job<Dispatch>): Promise<void> {
    return this.runner.run(data.id).catch((error: unknown) => logOutage('running a job', error));
  }

  onModuleDestroy(): void {
    this.runner.handBack();
  }

  @OnWorkerEvent('error')
  onError(error: unknown): void {
    logOutage('waiting for jobs from Redis', error);
  }
}
