import { JobRunner, logOutage, QUEUE_NAME, type Config } from '@almagest/archive';
import { OnWorkerEvent, Processor, WorkerHost } from '@nestjs/bullmq';
import { Inject, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';

export const CONFIG = Symbol('config');

/** A message is held for as long as it keeps a place busy, so Redis wakes only workers that have room. */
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

  process(): Promise<void> {
    return this.runner.work();
  }

  async onModuleDestroy(): Promise<void> {
    await this.worker.pause(true);
    await this.runner.drain();
  }

  @OnWorkerEvent('error')
  onError(error: unknown): void {
    logOutage('waiting for jobs from Redis', error);
  }
}
