import { Incoming, invalid, readUpload, type Config } from '@almagest/archive';
import { FormatError, type OpenFile } from '@almagest/formats';
import type { ListText, TargetList } from '@almagest/portal/contract/targets';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { callerOf } from '../access/caller';
import { Places } from '../admission/places';
import { CONFIG } from '../archive.module';
import { readLines, type ListLines } from './lists/lines';
import { readList, type Choices } from './lists/read-list';

/** Reads lists as other uploads are read, and touches no table. */
@Injectable()
export class TargetsService {
  private readonly places: Places;

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly incoming: Incoming,
  ) {
    this.places = new Places(config, { name: 'readings of target lists', total: 3, perCaller: 1 });
  }

  sendText(reply: FastifyReply, file: OpenFile, pick: string | undefined): Promise<void> {
    return this.places.answer(reply, async ({ signal }) => {
      const { lines, ...more } = await this.linesIn(file, reply, signal, pick);
      await reply.send({ text: lines.join('\n'), ...more } satisfies ListText);
    });
  }

  sendReading(reply: FastifyReply, file: OpenFile, choices: Choices): Promise<void> {
    return this.places.answer(reply, async ({ signal }) => {
      const { lines, notes } = await this.linesIn(file, reply, signal);
      const list = await readList(lines, choices, signal);
      await reply.send({ ...list, notes: [...notes, ...list.notes] } satisfies TargetList);
    });
  }

  private async linesIn(
    file: OpenFile,
    { request }: FastifyReply,
    signal: AbortSignal,
    pick?: string,
  ): Promise<ListLines> {
    const intake = this.incoming.open(callerOf(request).quotaKey);
    const limits = { intake, maxBytes: this.config.maxUploadBytes, signal };
    try {
      return await readUpload(
        file,
        (plain, options) => readLines(plain, { ...options, pick }),
        limits,
      );
    } catch (error) {
      throw error instanceof FormatError
        ? invalid(`The list cannot be read. ${error.message}`)
        : error;
    } finally {
      await intake.close();
    }
  }
}
