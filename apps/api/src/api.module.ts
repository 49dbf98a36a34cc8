import type { Archive } from '@almagest/archive';
import { Module, type DynamicModule, type Type } from '@nestjs/common';
import { AccessModule } from './access/access.module';
import { AccountModule } from './account/account.module';
import { ArchiveModule } from './archive.module';
import { DatalinkModule } from './datalink/datalink.module';
import { FilesModule } from './files/files.module';
import { KoaModule } from './koa/koa.module';
import { MonitoringModule } from './monitoring/monitoring.module';
import { OaiModule } from './oai/oai.module';
import { OperatorModule } from './operator/operator.module';
import { PortalModule } from './portal/portal.module';
import { ScsModule } from './scs/scs.module';
import { SiaModule } from './sia/sia.module';
import { SodaModule } from './soda/soda.module';
import { TapModule } from './tap/tap.module';
import { TargetsModule } from './targets/targets.module';

/** Everything that the service answers. A new protocol is one more line here. */
export const PROTOCOLS: readonly Type[] = [
  TapModule,
  ScsModule,
  SiaModule,
  DatalinkModule,
  FilesModule,
  SodaModule,
  KoaModule,
  OaiModule,
  AccountModule,
  OperatorModule,
  PortalModule,
  TargetsModule,
  MonitoringModule,
];

@Module({ imports: [AccessModule, ...PROTOCOLS] })
export class ApiModule {
  static serving(archive: Archive): DynamicModule {
    return { module: ApiModule, imports: [ArchiveModule.providing(archive)] };
  }
}
