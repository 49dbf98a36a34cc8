import { Module } from '@nestjs/common';

/** The routes under /cgi-bin that PyKOA calls. */
@Module({})
export class KoaModule {}
