import 'reflect-metadata';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Archive } from '@almagest/archive';
import { NestFactory } from '@nestjs/core';
import { WorkerModule } from './worker.module';

/** How long Redis gets to hear of the last jobs. If it is down, their locks run out instead. */
const CLOSING_MILLISECONDS = 2000;

/** Starts taking jobs, and returns how to stop. */
export async function startWorker(archive: Archive): Promise<() => Promise<void>> {
  const app = await NestFactory.createApplicationContext(WorkerModule.serving(archive), {
    logger: ['error'],
    abortOnError: false,
  });
  return async () => {
    // BullMQ's workers take nothing more from now, and close when their last jobs have ended.
    const closed = app.close();
    await drain(archive);
    await Promise.race([closed, sleep(CLOSING_MILLISECONDS, undefined, { ref: false })]);
  };
}

/** Lets running jobs end, and hands back those that do not in time. */
async function drain({ config, jobRunner, taskRunner }: Archive): Promise<void> {
  const runners = [jobRunner, taskRunner];
  const finished = Promise.all(runners.map((runner) => runner.finish()));
  await Promise.race([finished, sleep(1000 * config.drainSeconds, undefined, { ref: false })]);
  for (const runner of runners) runner.handBack();
  await finished;
}
