import { TASK_QUEUES, type Queues } from '../queues/queues';
import { optionsFor } from '../queues/task-queue';
import { TASK_KINDS } from './known-kinds';

/** Each run of a scheduled task adds the next. A run that is this late has probably been lost. */
const OVERDUE_MILLISECONDS = 60_000;

/** Makes BullMQ's job schedulers match the kinds that declare a schedule. It reads only Redis. */
export async function keepSchedules(queues: Queues): Promise<void> {
  for (const name of TASK_QUEUES) {
    const queue = await queues.get(name);
    const schedulers = await queue.getJobSchedulers();
    const kinds = TASK_KINDS.filter((kind) => kind.queue === name && kind.everySeconds);
    for (const { key } of schedulers)
      if (!kinds.some((kind) => kind.name === key)) await queue.removeJobScheduler(key);
    for (const kind of kinds) {
      const every = 1000 * Number(kind.everySeconds);
      const { every: was, next = 0 } = schedulers.find(({ key }) => key === kind.name) ?? {};
      if (Number(was) !== every || next < Date.now() - OVERDUE_MILLISECONDS)
        await queue.upsertJobScheduler(kind.name, { every }, { opts: optionsFor(kind) });
    }
  }
}
