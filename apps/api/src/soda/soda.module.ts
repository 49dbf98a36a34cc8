import { Module } from '@nestjs/common';
import { ImagesModule } from '../images/images.module';

/** Cutouts, as SODA 1.0 has them. */
@Module({ imports: [ImagesModule] })
export class SodaModule {}
