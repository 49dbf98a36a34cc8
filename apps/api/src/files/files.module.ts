import { Module } from '@nestjs/common';
import { DALI_ERRORS } from '../http/error-documents';
import { ErrorsUnder } from '../http/error-formats';
import { FilesController } from './files.controller';
import { FilesService } from './files.service';

/** Downloads of the files that tables' rows name. */
@ErrorsUnder('files', DALI_ERRORS)
@Module({ controllers: [FilesController], providers: [FilesService], exports: [FilesService] })
export class FilesModule {}
