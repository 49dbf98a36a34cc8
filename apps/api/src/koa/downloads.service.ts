import {
  ArchiveError,
  publicName,
  readOutputFormat,
  ResultWriter,
  type ArchivedFile,
  type Config,
  type Product,
} from '@almagest/archive';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { callerOf } from '../access/caller';
import { Places } from '../admission/places';
import { CONFIG } from '../archive.module';
import { outgoingLinks } from '../datalink/links-document';
import { lackingFile } from '../files/absent-files';
import { FilesService } from '../files/files.service';
import { sendResult } from '../query/result-replies';
import { calibrationList, calibrationsAsJson } from './calibration-list';
import { Frames, type Frame, type Search } from './frames';
import { productList } from './product-list';
import { sendJson } from './replies';
import type { FrameName } from './requests';

const CALIBRATIONS = { calibrations: true, products: false };
const PRODUCTS = { calibrations: false, products: true };

/** Answers what PyKOA's `download` asks for. */
@Injectable()
export class DownloadsService {
  private readonly places: Places;
  private readonly writer: ResultWriter;

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly frames: Frames,
    private readonly files: FilesService,
  ) {
    this.places = new Places(config, { name: 'look-ups of frames', total: 64, perCaller: 8 });
    this.writer = new ResultWriter(config);
  }

  async answerWithFile(reply: FastifyReply, paths: readonly string[]): Promise<void> {
    await this.send(reply, await this.lookUp(reply, (search) => this.frames.fileAt(paths, search)));
  }

  answerWithCalibrations(reply: FastifyReply, name: FrameName, asIpac: boolean): Promise<void> {
    return this.lookUp(reply, async (search) => {
      const frame = (await this.frames.find(name, CALIBRATIONS, search)) ?? noSuchFrame();
      const list = await calibrationList(frame, this.frames, search);
      if (!asIpac) return sendJson(reply, calibrationsAsJson(list));
      const output = readOutputFormat('ipac');
      const fields = list.columns.map((column) => ({ name: column, type: 'text' }) as const);
      const table = outgoingLinks({ fields, rows: list.rows, isCut: false }, false);
      const writing = { ...output, namesAsIds: false, quotaKey: search.caller.quotaKey };
      const limits = { stopped: search.signal, seconds: this.config.syncSeconds };
      return sendResult(reply.status(200), output, this.writer.write(table, writing), limits);
    });
  }

  answerWithProducts(reply: FastifyReply, name: FrameName): Promise<void> {
    return this.lookUp(reply, async (search) => {
      const frame = (await this.frames.find(name, PRODUCTS, search)) ?? noSuchFrame();
      const { instrument } = name;
      const paths = productsOf(frame).map(({ path }) => path);
      await sendJson(reply, {
        status: 'ok',
        input: { instrument, koaid: frame.koaid, filehand: frame.filehand },
        result: productList(instrument, paths).result,
      });
    });
  }

  /** By the `filehand` that the frame's list gives, which need not be a path. Or else by its own path. */
  async answerWithProduct(
    reply: FastifyReply,
    name: FrameName,
    wanted: readonly string[],
  ): Promise<void> {
    const file = await this.lookUp(reply, async (search) => {
      const frame = await this.frames.find(name, PRODUCTS, search);
      const products = frame ? productsOf(frame) : [];
      const paths = products.map(({ path }) => path);
      const { filehands } = productList(name.instrument, paths);
      const [listed] = wanted.flatMap((filehand) => products[filehands.indexOf(filehand)] ?? []);
      if (listed && !listed.file) throw lackingFile();
      return listed?.file ?? this.frames.fileAt(wanted, search);
    });
    await this.send(reply, file);
  }

  /** The place is given back before a download begins, which has limits of its own. */
  private lookUp<Found>(
    reply: FastifyReply,
    look: (search: Search) => Promise<Found>,
  ): Promise<Found> {
    const caller = callerOf(reply.request);
    return this.places.answer(reply, ({ signal }) => look({ caller, signal }));
  }

  private send(reply: FastifyReply, { tableName, value }: ArchivedFile): Promise<void> {
    return this.files.answerWithFile(reply, tableName, value, undefined);
  }
}

/** Each once, though several links may lead to it. */
function productsOf({ products }: Frame): Product[] {
  const keyOf = ({ table, path }: Product): string => `${publicName(table)} ${path}`;
  return [...new Map(products.map((product) => [keyOf(product), product])).values()];
}

function noSuchFrame(): never {
  throw new ArchiveError('not-found', 'There is no such frame, or none that you may see.');
}
