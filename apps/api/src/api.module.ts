import {
  AvailabilityCheck,
  Catalog,
  Files,
  Jobs,
  NameResolver,
  PasswordCheck,
  QueryEngine,
  Results,
  Tokens,
  type Archive,
} from '@almagest/archive';
import { Module, type DynamicModule } from '@nestjs/common';
import { Registry } from 'prom-client';
import { AccountController } from './account/account.controller';
import { LoginController } from './account/login.controller';
import { DatalinkController } from './datalink/datalink.controller';
import { FilesController } from './files/files.controller';
import { SelectionService } from './files/selection.service';
import { MonitoringController } from './monitoring/monitoring.controller';
import { PortalController } from './portal/portal.controller';
import { ScsController } from './scs/scs.controller';
import { SiaController } from './sia/sia.controller';
import { SyncController } from './tap/sync.controller';
import { SyncService } from './query/sync.service';
import { CONFIG } from './tokens';
import { JobListController } from './uws/job-list.controller';
import { JobController } from './uws/job.controller';
import { UwsService } from './uws/uws.service';
import { VosiController } from './tap/vosi.controller';

@Module({
  controllers: [
    SyncController,
    JobListController,
    JobController,
    VosiController,
    ScsController,
    SiaController,
    DatalinkController,
    FilesController,
    LoginController,
    AccountController,
    PortalController,
    MonitoringController,
  ],
  providers: [SyncService, UwsService, SelectionService],
})
export class ApiModule {
  static serving(archive: Archive, metrics: Registry): DynamicModule {
    return {
      module: ApiModule,
      providers: [
        { provide: CONFIG, useValue: archive.config },
        { provide: Registry, useValue: metrics },
        { provide: Catalog, useValue: archive.catalog },
        { provide: QueryEngine, useValue: archive.engine },
        { provide: Jobs, useValue: archive.jobs },
        { provide: AvailabilityCheck, useValue: archive.availability },
        { provide: Results, useValue: archive.results },
        { provide: Files, useValue: archive.files },
        { provide: NameResolver, useValue: archive.names },
        { provide: PasswordCheck, useValue: archive.passwords },
        { provide: Tokens, useValue: archive.tokens },
      ],
    };
  }
}
