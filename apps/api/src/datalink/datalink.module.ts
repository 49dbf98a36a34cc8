import { Module } from '@nestjs/common';
import { NAMED_FAULT_ERRORS } from '../http/error-documents';
import { ErrorsUnder } from '../http/error-formats';
import { DatalinkController } from './datalink.controller';

/** DataLink 1.0. */
@ErrorsUnder('datalink', NAMED_FAULT_ERRORS)
@Module({ controllers: [DatalinkController] })
export class DatalinkModule {}
