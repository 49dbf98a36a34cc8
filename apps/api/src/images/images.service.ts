import { Files, type Config } from '@almagest/archive';
import type { FitsFile } from '@almagest/formats';
import type { FileImages, PixelsRequest } from '@almagest/portal/contract/images';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { callerOf } from '../access/caller';
import { Places } from '../admission/places';
import { CONFIG } from '../archive.module';
import { describeImages } from './descriptions';
import { readContents, type FileContents } from './file-contents';
import { withFits } from './open-fits';
import { findWindow, MAX_VALUES } from './pixel-window';

/** Gives the portal's viewer a file's images, and windows of their pixels. */
@Injectable()
export class ImagesService {
  private readonly places: Places;

  constructor(
    @Inject(CONFIG) config: Config,
    private readonly files: Files,
  ) {
    this.places = new Places(config, { name: 'views of images', total: 8, perCaller: 3 });
  }

  answerWithImages(reply: FastifyReply, id: string): Promise<void> {
    return this.answer(reply, id, async (contents) => {
      const images = await describeImages(contents);
      await reply.send({ images, maxValues: MAX_VALUES } satisfies FileImages);
    });
  }

  answerWithPixels(reply: FastifyReply, request: PixelsRequest): Promise<void> {
    return this.answer(reply, request.ID, async (contents, fits) => {
      const { hdu, section, bin } = findWindow(contents, request);
      const { pixels } = await fits.binned(hdu, section, bin);
      const bytes = new DataView(new ArrayBuffer(4 * pixels.length));
      for (let index = 0; index < pixels.length; index++)
        bytes.setFloat32(4 * index, pixels[index] ?? NaN, true);
      await reply.type('application/octet-stream').send(Buffer.from(bytes.buffer));
    });
  }

  private answer(
    reply: FastifyReply,
    id: string,
    send: (contents: FileContents, fits: FitsFile) => Promise<void>,
  ): Promise<void> {
    return this.places.answer(reply, async ({ signal }) => {
      const found = await this.files.findByIds([id], callerOf(reply.request), signal);
      await withFits(found.get(id), signal, async (fits) => send(await readContents(fits), fits));
    });
  }
}
