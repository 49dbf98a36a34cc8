import {
  QueryEngine,
  readQueryRequest,
  spoolFolder,
  type Config,
  type Parameters,
  type SentFiles,
} from '@almagest/archive';
import type { Field } from '@almagest/formats';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { callerOf } from '../access/caller';
import { CONFIG } from '../archive.module';
import { hangUpSignal } from '../http/streaming';
import { sendResult } from './result-replies';

/** A query in TAP's terms. Cone and image searches are translated into one. */
export interface SyncQuery {
  readonly parameters: Parameters;
  /** The files that the parameter UPLOAD names. */
  readonly files?: SentFiles;
  /** Changes how a column is described, for a protocol that prescribes its own UCDs. */
  readonly describe?: (field: Field) => Field;
}

/** Runs a query while its caller waits, and streams the result as the answer. */
@Injectable()
export class SyncService {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly engine: QueryEngine,
  ) {}

  async answer(
    reply: FastifyReply,
    { parameters, files, describe = (field) => field }: SyncQuery,
  ): Promise<void> {
    const query = readQueryRequest(parameters, this.config);
    const options = { namesAsIds: query.namesAsIds, spoolFolder: spoolFolder(this.config) };
    await this.engine.run(
      query,
      {
        caller: callerOf(reply.request),
        signal: hangUpSignal(reply),
        seconds: this.config.syncSeconds,
        parts: (name) => Promise.resolve(files?.get(name)?.chunks()),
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
