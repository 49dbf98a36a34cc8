import 'reflect-metadata';
import type { Archive } from '@almagest/archive';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { Registry } from 'prom-client';
import { ApiModule, PROTOCOLS } from './api.module';
import { DALI_ERRORS } from './http/error-documents';
import { ErrorFormats } from './http/error-formats';
import { PortalPages } from './portal/pages';
import { createAdapter } from './server/adapter';
import { FaultFilter } from './server/fault-filter';
import { addHooks } from './server/hooks';
import { limitOpenConnections } from './server/open-connections';

/** Starts the HTTP service, and returns how to stop it. */
export async function startApi(archive: Archive): Promise<() => Promise<void>> {
  const { config } = archive;
  const faults = new FaultFilter(new ErrorFormats(PROTOCOLS, DALI_ERRORS), new PortalPages(config));
  const adapter = createAdapter(config, faults);
  const app = await NestFactory.create<NestFastifyApplication>(
    ApiModule.serving(archive),
    adapter,
    { logger: ['error'], bodyParser: false, abortOnError: false },
  );
  limitOpenConnections(app.getHttpServer(), config);
  addHooks(adapter.getInstance(), archive, app.get(Registry));
  await app.useGlobalFilters(faults).listen(config.port, config.host);
  return async () => {
    setTimeout(() => app.getHttpServer().closeAllConnections(), 1000 * config.drainSeconds).unref();
    await app.close();
  };
}
