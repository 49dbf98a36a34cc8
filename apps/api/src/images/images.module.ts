import { Module } from '@nestjs/common';
import { ImagesController } from './images.controller';
import { ImagesService } from './images.service';

/** What the portal's viewer reads of FITS images. */
@Module({ controllers: [ImagesController], providers: [ImagesService] })
export class ImagesModule {}
