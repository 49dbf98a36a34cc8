import {
  QueryEngine,
  readQueryRequest,
  spoolFolder,
  type Config,
  type Parameters,
} from '@almagest/archive';
import type { Field } from '@almagest/formats';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { callerOf } from '../access/caller';
import { RequestParameters } from '../http/parameters';
import { hangUpSignal } from '../http/streaming';
import { CONFIG } from '../archive.module';
import { sendResult } from './result-replies';

/** Runs a query while its caller waits. Cone and image searches come this way too. */
@Injectable()
export class SyncService {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly engine: QueryEngine,
  ) {}

  /** `describe` is for a protocol that has its own words for some columns. */
  async answer(
    reply: FastifyReply,
    parameters: Parameters,
    describe: (field: Field) => Field = (field) => field,
  ): Promise<void> {
    const query = readQueryRequest(parameters, this.config);
    const { files } = new RequestParameters(reply.request);
    const options = { namesAsIds: query.namesAsIds, spoolFolder: spoolFolder(this.config) };
    await this.engine.run(
      query,
      {
        caller: callerOf(reply.request),
        signal: hangUpSignal(reply),
        seconds: this.config.syncSeconds,
        parts: (name) => Promise.resolve(files.get(name)?.chunks()),
      },
      (result) =>
        sendResult(
          reply.status(200),
          query,
          query.format.write({ ...result, fields: result.fields.map(describe) }, options),
        ),
    );
  }
}
