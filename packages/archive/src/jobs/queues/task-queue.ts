import { setTimeout as sleep } from 'node:timers/promises';
import type { JobsOptions, Queue } from 'bullmq';
import { ArchiveError, TooManyRequests, type FaultKind } from '../../errors';
import type { Entry, Queues, TaskQueueName } from './queues';

/** What the queue needs to know of a kind of task. */
export interface TaskDeclaration<Data = void, Result = void> {
  readonly name: string;
  readonly queue: TaskQueueName;
  /** In its queue, 1 runs first, which is the default. */
  readonly priority?: number;
  /** How often it is tried if it fails for no fault of its data, with doubling pauses. The default is 1. */
  readonly attempts?: number;
  /** A task is not added while one of its kind with the same key is waiting or running. */
  keyOf?(data: Data): string;
  run(data: Data, context: never): Promise<Result>;
}

/** How a task ended, as JSON. An `ArchiveError` would not survive the way through Redis. */
export type TaskEnding<Result = unknown> =
  | { readonly result: Result }
  | { readonly fault: FaultKind; readonly message: string; readonly retrySeconds?: number };

export function endingFor(error: ArchiveError): TaskEnding {
  const { kind: fault, message } = error;
  return error instanceof TooManyRequests
    ? { fault, message, retrySeconds: error.retrySeconds }
    : { fault, message };
}

export function optionsFor({
  priority = 1,
  attempts = 1,
}: Pick<TaskDeclaration, 'priority' | 'attempts'>): JobsOptions {
  const backoff = { type: 'exponential', delay: 1000 };
  return { priority, attempts, backoff, removeOnComplete: true, removeOnFail: true };
}

/** An ending is kept for long enough to be read by those who wait for it. */
const KEEP_ENDING = { age: 60, count: 1000 };

/** How long a task waits before it is asked whether any worker is there to run it. */
const WORKER_CHECK_MILLISECONDS = 3000;

const MAX_PAUSE_MILLISECONDS = 250;

/** Adds tasks: jobs that have no record in PostgreSQL, since whatever needs one can ask for it again. */
export class TaskQueue {
  constructor(private readonly queues: Queues) {}

  /** Adds one task for each item, and does not wait for them. */
  async add<Data>(kind: TaskDeclaration<Data, unknown>, items: readonly Data[]): Promise<void> {
    const queue = await this.queues.get(kind.queue);
    await queue.addBulk(
      items.map((data) => ({
        name: kind.name,
        data,
        opts: { ...optionsFor(kind), ...idOption(kind, data) },
      })),
    );
  }

  /** Has a worker run the task, and gives its result or throws its error. */
  async run<Data, Result>(
    kind: TaskDeclaration<Data, Result>,
    data: Data,
    signal: AbortSignal,
  ): Promise<Result> {
    const ending = await this.endingOf(kind, data, signal).catch((error: unknown) => {
      if (error instanceof ArchiveError || signal.aborted) throw error;
      this.queues.report(error);
      throw unavailable(`The job queue, which a ${kind.name} needs, does not answer.`);
    });
    if (!('fault' in ending)) return ending.result as Result;
    throw ending.retrySeconds === undefined
      ? new ArchiveError(ending.fault, ending.message)
      : new TooManyRequests(ending.message, ending.retrySeconds);
  }

  async countWaiting(name: TaskQueueName): Promise<number> {
    return (await this.queues.get(name)).getPrioritizedCount();
  }

  /** Polls, since a subscription would not notice that Redis has been emptied. */
  private async endingOf<Data>(
    kind: TaskDeclaration<Data, unknown>,
    data: Data,
    signal: AbortSignal,
  ): Promise<TaskEnding> {
    const queue = await this.queues.get(kind.queue);
    const began = Date.now();
    let [id, checked] = [await addAwaited(queue, kind, data), began];
    for (;;) {
      // The pause grows with the wait, so that it adds at most a tenth to it.
      await sleep(Math.min(2 + (Date.now() - began) / 10, MAX_PAUSE_MILLISECONDS), null, {
        signal,
      });
      const entry: Entry<Data, TaskEnding | null> | undefined = await queue.getJob(id);
      if (!entry) id = await addAwaited(queue, kind, data);
      else if (entry.returnvalue) return entry.returnvalue;
      else if (entry.finishedOn) throw unavailable(`The ${kind.name} lost its worker twice.`);
      if (Date.now() - checked < WORKER_CHECK_MILLISECONDS) continue;
      if ((await this.queues.countWorkers()) === 0)
        throw unavailable(`No worker is running, and a ${kind.name} needs one.`);
      checked = Date.now();
    }
  }
}

async function addAwaited<Data>(
  queue: Queue,
  kind: TaskDeclaration<Data, unknown>,
  data: Data,
): Promise<string> {
  const { jobId } = idOption(kind, data);
  // An earlier ending may no longer hold: a caller that was past a limit may have made room since.
  if (jobId && (await queue.getJob(jobId))?.finishedOn) await queue.remove(jobId);
  const { id } = await queue.add(kind.name, data, {
    ...optionsFor(kind),
    ...idOption(kind, data),
    removeOnComplete: KEEP_ENDING,
    removeOnFail: KEEP_ENDING,
  });
  return String(id);
}

function idOption<Data>(kind: TaskDeclaration<Data, unknown>, data: Data): { jobId?: string } {
  // BullMQ refuses a colon in an id.
  return kind.keyOf ? { jobId: `${kind.name}-${encodeURIComponent(kind.keyOf(data))}` } : {};
}

function unavailable(cause: string): ArchiveError {
  return new ArchiveError('unavailable', `${cause} Try again later.`);
}
