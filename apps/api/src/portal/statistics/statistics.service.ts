import {
  ArchiveError,
  findListed,
  publicName,
  QueryEngine,
  quoted,
  type Config,
  type Metadata,
  type PublishedColumn,
  type PublishedTable,
} from '@almagest/archive';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { callerOf } from '../../access/caller';
import { Places } from '../../admission/places';
import { CONFIG } from '../../archive.module';
import { Answers, keyFor } from './answers';
import { describeColumns } from './columns';
import { countInCone, type Cone } from './cone-counts';
import { describeHolding } from './holding';
import type { Read } from './reading';

export interface TableQuestion {
  readonly table: string;
  /** Without one, it is about all of them. */
  readonly column: string | undefined;
  readonly inFull: boolean;
}

/** Describes the rows that a caller may see, by running queries as that caller. */
@Injectable()
export class StatisticsService {
  private readonly answers = new Answers();
  private readonly places: Places;

  constructor(
    @Inject(CONFIG) config: Config,
    private readonly engine: QueryEngine,
  ) {
    this.places = new Places(config, { name: 'requests for statistics', total: 6, perCaller: 2 });
  }

  sendHolding(reply: FastifyReply, catalog: Metadata, question: TableQuestion): Promise<void> {
    const table = findListed(catalog.tables, question.table);
    return this.sendShared(reply, catalog, table, ['holding', question.inFull], (read) =>
      describeHolding(table, question.inFull, read),
    );
  }

  sendColumns(reply: FastifyReply, catalog: Metadata, question: TableQuestion): Promise<void> {
    const { column, inFull } = question;
    const table = findListed(catalog.tables, question.table);
    const columns = column === undefined ? table.columns : [requireColumn(table, column)];
    return this.sendShared(reply, catalog, table, ['columns', column, inFull], (read) =>
      describeColumns(table, columns, inFull, read),
    );
  }

  sendConeCounts(reply: FastifyReply, { tables }: Metadata, cone: Cone): Promise<void> {
    return this.places.answer(reply, async ({ signal }) => {
      await reply.send(await countInCone(tables, cone, this.readerFor(reply, signal)));
    });
  }

  private async sendShared(
    reply: FastifyReply,
    catalog: Metadata,
    table: PublishedTable,
    question: readonly unknown[],
    describe: (read: Read) => Promise<object>,
  ): Promise<void> {
    const key = keyFor(question, table, callerOf(reply.request));
    let json = this.answers.find(catalog, key);
    if (json === undefined)
      await this.places.answer(reply, async ({ signal }) => {
        // Another request may have worked it out while this one waited for a place.
        json = this.answers.find(catalog, key);
        if (json !== undefined) return;
        json = JSON.stringify(await describe(this.readerFor(reply, signal)));
        this.answers.keep(catalog, key, table, json);
      });
    await reply.type('application/json; charset=utf-8').send(json);
  }

  private readerFor({ request }: FastifyReply, signal: AbortSignal): Read {
    return async (query) => (await this.engine.read(query, callerOf(request), { signal })).rows;
  }
}

function requireColumn(table: PublishedTable, name: string): PublishedColumn {
  const column = table.columns.find((candidate) => candidate.name === name);
  if (!column)
    throw new ArchiveError('not-found', `${publicName(table)} has no column ${quoted(name)}.`);
  return column;
}
