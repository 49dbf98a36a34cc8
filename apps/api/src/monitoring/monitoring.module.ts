import { Module } from '@nestjs/common';
import { Registry } from 'prom-client';
import { MonitoringController } from './monitoring.controller';

/** Health checks and metrics, for operators. */
@Module({
  controllers: [MonitoringController],
  providers: [{ provide: Registry, useFactory: () => new Registry() }],
})
export class MonitoringModule {}
