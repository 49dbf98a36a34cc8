import type { Archive, Entry } from '@almagest/archive';
import { Inject, Injectable } from '@nestjs/common';
import { ARCHIVE } from './archive-token';
import { QueueProcessor } from './queue-processor';

/** Takes the tasks of one queue. The name of each says which kind's handler runs it. */
@Injectable()
export class TaskProcessor extends QueueProcessor {
  constructor(@Inject(ARCHIVE) private readonly archive: Archive) {
    super();
  }

  process(entry: Entry): Promise<unknown> {
    return this.archive.taskRunner.process(entry);
  }
}
