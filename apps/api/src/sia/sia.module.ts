import { Module } from '@nestjs/common';
import { NAMED_FAULT_ERRORS } from '../http/error-documents';
import { ErrorsUnder } from '../http/error-formats';
import { QueryModule } from '../query/query.module';
import { SiaController } from './sia.controller';

/** Simple Image Access 2.0. */
@ErrorsUnder('sia', NAMED_FAULT_ERRORS)
@Module({ imports: [QueryModule], controllers: [SiaController] })
export class SiaModule {}
