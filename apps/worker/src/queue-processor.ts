import { logOutage } from '@almagest/archive';
import { OnWorkerEvent, WorkerHost } from '@nestjs/bullmq';
import type { OnApplicationBootstrap } from '@nestjs/common';

/** Takes the entries of one queue, from the moment when all of the worker is set up. */
export abstract class QueueProcessor extends WorkerHost implements OnApplicationBootstrap {
  onApplicationBootstrap(): void {
    this.worker.run().catch((error: unknown) => this.onError(error));
  }

  @OnWorkerEvent('error')
  onError(error: unknown): void {
    logOutage('taking jobs from Redis, or keeping their locks', error);
  }
}
