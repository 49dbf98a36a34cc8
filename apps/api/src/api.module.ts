import { Catalog, Jobs, QueryEngine, Results, type Archive } from '@almagest/archive';
import { Module, type DynamicModule } from '@nestjs/common';
import { SyncController } from './tap/sync.controller';
import { CONFIG } from './tokens';
import { JobListController } from './uws/job-list.controller';
import { JobController } from './uws/job.controller';
import { UwsService } from './uws/uws.service';

@Module({
  controllers: [SyncController, JobListController, JobController],
  providers: [UwsService],
})
export class ApiModule {
  static serving(archive: Archive): DynamicModule {
    return {
      module: ApiModule,
      providers: [
        { provide: CONFIG, useValue: archive.config },
        { provide: Catalog, useValue: archive.catalog },
        { provide: QueryEngine, useValue: archive.engine },
        { provide: Jobs, useValue: archive.jobs },
        { provide: Results, useValue: archive.results },
      ],
    };
  }
}
