import {
  QueryEngine,
  readQueryRequest,
  ResultWriter,
  UsageCounter,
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
import { measured } from './measured';
import { sendResult } from './result-replies';

/** A query in TAP's terms. Cone and image searches are translated into one. */
export interface SyncQuery {
  readonly parameters: Parameters;
  /** The files that the parameter UPLOAD names. */
  readonly files?: SentFiles;
  /** Changes how a column is described, for a protocol that prescribes its own UCDs. */
  readonly describe?: (field: Field, index: number) => Field;
}

/** Runs a query while its caller waits, and streams the result as the answer. */
@Injectable()
export class SyncService {
  private readonly writer: ResultWriter;

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly engine: QueryEngine,
    private readonly usage: UsageCounter,
  ) {
    this.writer = new ResultWriter(config);
  }

  async answer(
    reply: FastifyReply,
    { parameters, files, describe = (field) => field }: SyncQuery,
  ): Promise<void> {
    const query = readQueryRequest(parameters, this.config);
    const caller = callerOf(reply.request);
    // The portal runs its users' queries as jobs. What it asks here is for its own hints.
    const isLookUp = reply.request.headers['x-requested-with'] === 'portal';
    await this.engine.run(
      query,
      {
        caller,
        kind: isLookUp ? 'look-up' : 'sync',
        signal: hangUpSignal(reply),
        seconds: this.config.syncSeconds,
        parts: (name) => Promise.resolve(files?.get(name)),
      },
      async (result) => {
        const table = { ...result, fields: result.fields.map(describe) };
        const bytes = this.writer.write(table, { ...query, quotaKey: caller.quotaKey });
        // A format that spools is sent after the query has ended, and gets a job's time for that.
        const { syncSeconds, asyncSeconds } = this.config;
        const limits = { stopped: result.stopped, seconds: Math.max(syncSeconds, asyncSeconds) };
        let resultBytes = 0;
        const counted = measured(bytes, (size) => (resultBytes += size));
        await sendResult(reply.status(200), query, counted, limits);
        if (!isLookUp && reply.request.method !== 'HEAD')
          this.usage.count(result.tables, { queries: 1, rows: result.rowCount(), resultBytes });
      },
    );
  }
}
