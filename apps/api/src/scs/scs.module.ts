import { Module } from '@nestjs/common';
import { ErrorsUnder } from '../http/error-formats';
import { QueryModule } from '../query/query.module';
import { SCS_ERRORS } from './errors';
import { ScsController } from './scs.controller';

/** Simple Cone Search 1.03. */
@ErrorsUnder('scs', SCS_ERRORS)
@Module({ imports: [QueryModule], controllers: [ScsController] })
export class ScsModule {}
