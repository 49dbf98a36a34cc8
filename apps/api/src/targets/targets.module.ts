import { Module } from '@nestjs/common';
import { JSON_ERRORS } from '../http/error-documents';
import { ErrorsUnder } from '../http/error-formats';
import { TargetsController } from './targets.controller';
import { TargetsService } from './targets.service';

/** Reads target lists for the portal's search form. */
@ErrorsUnder('api', JSON_ERRORS)
@Module({ controllers: [TargetsController], providers: [TargetsService] })
export class TargetsModule {}
