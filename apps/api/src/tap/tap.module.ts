import { Module } from '@nestjs/common';
import { TAP_ERRORS } from '../http/error-documents';
import { ErrorsUnder } from '../http/error-formats';
import { QueryModule } from '../query/query.module';
import { UwsModule } from '../uws/uws.module';
import { SyncController } from './sync.controller';
import { VosiController } from './vosi.controller';

/** Table Access Protocol 1.1: sync queries, jobs (UWS) and what the service says of itself (VOSI). */
@ErrorsUnder('tap', TAP_ERRORS)
@Module({ imports: [QueryModule, UwsModule], controllers: [SyncController, VosiController] })
export class TapModule {}
