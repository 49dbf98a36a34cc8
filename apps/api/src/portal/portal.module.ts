import type { Config } from '@almagest/archive';
import { Inject, Module, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyAdapter } from '@nestjs/platform-fastify';
import { CONFIG } from '../archive.module';
import { FilesModule } from '../files/files.module';
import { JSON_ERRORS } from '../http/error-documents';
import { ErrorsUnder } from '../http/error-formats';
import { JobsController } from './jobs.controller';
import { PortalPages } from './pages';
import { PortalController } from './portal.controller';
import { ResultExtractsController } from './result-extracts.controller';
import { ResultFilesController } from './result-files.controller';
import { ResultController } from './result.controller';
import { SiteController } from './site.controller';
import { StatisticsModule } from './statistics/statistics.module';

/** The portal's pages, and the JSON routes that they need beside TAP. */
@ErrorsUnder('api', JSON_ERRORS)
@Module({
  imports: [FilesModule, StatisticsModule],
  controllers: [
    PortalController,
    SiteController,
    JobsController,
    ResultController,
    ResultExtractsController,
    ResultFilesController,
  ],
})
export class PortalModule implements OnModuleInit {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly host: HttpAdapterHost<FastifyAdapter>,
  ) {}

  onModuleInit(): void {
    new PortalPages(this.config).addRoutes(this.host.httpAdapter.getInstance());
  }
}
