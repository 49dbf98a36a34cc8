import { Module } from '@nestjs/common';
import { SyncService } from './sync.service';

/** For the protocols that answer with the result of a query. */
@Module({ providers: [SyncService], exports: [SyncService] })
export class QueryModule {}
