import {
  Files,
  QueryEngine,
  readOutputFormat,
  UsageCounter,
  type Caller,
  type Config,
  type SelectionQuery,
} from '@almagest/archive';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { callerOf } from '../../access/caller';
import { Places } from '../../admission/places';
import { CONFIG } from '../../archive.module';
import { attachment } from '../../files/attachment';
import { downloadCounter } from '../../files/download-counter';
import { sendStream } from '../../http/streaming';
import { growingZip } from './growing-zip';
import { readTargets, type TargetList } from './targets';
import { maxZipBytes, ZipFiller } from './zip-filler';
import type { ZipRequest } from './zip-request';

/** Answers with a ZIP that has a cutout for each row of a query. */
@Injectable()
export class ZipService {
  private readonly places: Places;

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly files: Files,
    private readonly engine: QueryEngine,
    private readonly usage: UsageCounter,
  ) {
    this.places = new Places(config, { name: 'ZIPs of cutouts', total: 8, perCaller: 2 });
  }

  async answer(reply: FastifyReply, { tableName, query }: ZipRequest): Promise<void> {
    const caller = callerOf(reply.request);
    const table = await this.files.collection(tableName, caller);
    await this.places.answer(reply, async (turn) => {
      const list = await this.select(query, table.column, caller, turn.signal);
      const { targets } = list;
      // A query could make up any paths, so each is looked up as if the caller had named it.
      const paths = new Set(targets.flatMap(({ file }) => file ?? []));
      const files = await table.find([...paths], turn.signal);

      const { maxCutoutBytes } = this.config;
      turn.allowDownloadOf(Math.min(maxZipBytes(this.config), targets.length * maxCutoutBytes));
      const counted = downloadCounter(this.usage, reply.request);
      const zip = growingZip((add, abandoned) => {
        const signal = AbortSignal.any([turn.signal, abandoned]);
        return new ZipFiller(this.config, add, counted, signal).fill(list, files);
      });
      const headers = {
        'content-type': 'application/zip',
        'content-disposition': attachment(`${table.name}-cutouts.zip`),
      };
      await sendStream(reply.status(200), headers, zip);
    });
  }

  private select(
    { query, uploads, parts }: SelectionQuery,
    fileColumn: string,
    caller: Caller,
    signal: AbortSignal,
  ): Promise<TargetList> {
    const { maxFiles, syncSeconds: seconds } = this.config;
    const output = { maxRows: maxFiles + 1, namesAsIds: false, ...readOutputFormat('json') };
    return this.engine.run(
      { query, uploads, ...output },
      { caller, signal, parts, seconds },
      (result) => readTargets(result, fileColumn, maxFiles),
    );
  }
}
