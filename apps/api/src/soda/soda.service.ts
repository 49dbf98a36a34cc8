import { Files, UsageCounter, type Config } from '@almagest/archive';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { callerOf } from '../access/caller';
import { Places } from '../admission/places';
import { CONFIG } from '../archive.module';
import { lackingFile, noSuchFile } from '../files/absent-files';
import { attachment } from '../files/attachment';
import { downloadCounter } from '../files/download-counter';
import { seeOther } from '../http/replies';
import { sendStream } from '../http/streaming';
import type { CutoutRequest } from './cutout-request';
import { Cutter, stemOf, type Cutout } from './cutter';

/** Answers with one file's cutout. */
@Injectable()
export class SodaService {
  private readonly places: Places;
  private readonly cutter: Cutter;

  constructor(
    @Inject(CONFIG) config: Config,
    private readonly files: Files,
    private readonly usage: UsageCounter,
  ) {
    this.places = new Places(config, { name: 'cutouts', total: 16, perCaller: 4 });
    this.cutter = new Cutter(config);
  }

  answer(reply: FastifyReply, { id, region, band }: CutoutRequest): Promise<void> {
    return this.places.answer(reply, async (turn) => {
      const caller = callerOf(reply.request);
      const file = (await this.files.findByIds([id], caller, turn.signal)).get(id);
      if (!file)
        throw (await this.files.hasRowWithId(id, caller, turn.signal))
          ? lackingFile()
          : noSuchFile();
      // In SODA, an ID alone asks for the whole file.
      if (!region && !band) return seeOther(reply, file.url);
      const hasPixels = await this.cutter.cut(file, { region, band }, turn.signal, (cutout) => {
        turn.allowDownloadOf(cutout.size);
        return this.send(reply, cutout);
      });
      if (!hasPixels) await reply.status(204).send();
    });
  }

  private send(reply: FastifyReply, { source, size, chunks }: Cutout): Promise<void> {
    const headers = {
      'content-type': 'application/fits',
      'content-length': size,
      'content-disposition': attachment(`${stemOf(source.path)}-cutout.fits`),
    };
    const counted = downloadCounter(this.usage, reply.request);
    return sendStream(reply.status(200), headers, counted({ ...source, size }, chunks));
  }
}
