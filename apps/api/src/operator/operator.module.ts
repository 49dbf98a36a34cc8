import { Module } from '@nestjs/common';
import { JSON_ERRORS } from '../http/error-documents';
import { ErrorsUnder } from '../http/error-formats';
import { OperatorController } from './operator.controller';

/** What the operator's page shows and does. */
@ErrorsUnder('api', JSON_ERRORS)
@Module({ controllers: [OperatorController] })
export class OperatorModule {}
