import { Module } from '@nestjs/common';

/** Cutouts, as SODA 1.0 has them. */
@Module({})
export class SodaModule {}
