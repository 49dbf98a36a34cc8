import { Module } from '@nestjs/common';
import { JobListController } from './job-list.controller';
import { JobController } from './job.controller';
import { UwsService } from './uws.service';
import { WaitingService } from './waiting.service';

/** Universal Worker Service 1.1: TAP's jobs, under /tap/async. */
@Module({
  controllers: [JobListController, JobController],
  providers: [UwsService, WaitingService],
})
export class UwsModule {}
