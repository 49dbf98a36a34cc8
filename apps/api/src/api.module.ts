import {
  AvailabilityCheck,
  Catalog,
  Jobs,
  QueryEngine,
  Results,
  type Archive,
} from '@almagest/archive';
import { Module, type DynamicModule } from '@nestjs/common';
import { SyncController } from './tap/sync.controller';
import { CONFIG } from './tokens';
import { JobListController } from './uws/job-list.controller';
import { JobController } from './uws/job.controller';
import { UwsService } from './uws/uws.service';
import { VosiController } from './vosi/vosi.controller';

@Module({
  controllers: [SyncController, JobListController, JobController, VosiController],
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
        { provide: AvailabilityCheck, useValue: archive.availability },
        { provide: Results, useValue: archive.results },
      ],
    };
  }
}
