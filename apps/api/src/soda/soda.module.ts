import { Module } from '@nestjs/common';
import { ErrorsUnder } from '../http/error-formats';
import { ImagesModule } from '../images/images.module';
import { SODA_ERRORS } from './errors';
import { SodaController } from './soda.controller';
import { SodaService } from './soda.service';
import { ZipService } from './zip/zip.service';

/** Cutouts, as SODA 1.0 has them, and ZIPs of many. */
@ErrorsUnder('soda', SODA_ERRORS)
@Module({
  imports: [ImagesModule],
  controllers: [SodaController],
  providers: [SodaService, ZipService],
})
export class SodaModule {}
