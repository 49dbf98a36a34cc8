import 'reflect-metadata';
import type { Archive } from '@almagest/archive';
import { NestFactory } from '@nestjs/core';
import { WorkerModule } from './worker.module';

/** Starts taking jobs, and returns how to stop. */
export async function startWorker(archive: Archive): Promise<() => Promise<void>> {
  const app = await NestFactory.createApplicationContext(WorkerModule.serving(archive), {
    logger: ['error'],
    abortOnError: false,
  });
  return () => app.close();
}
