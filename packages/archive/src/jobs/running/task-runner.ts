import { once } from 'node:events';
import { ArchiveError, INTERNAL_FAULT } from '../../errors';
import { log, logError, logOutage } from '../../log';
import { explainOutage } from '../../query/database-errors';
import type { JobDependencies } from '../kinds/kind';
import { putBack } from '../queues/entries';
import type { Entry } from '../queues/queues';
import { endingFor, type TaskEnding } from '../queues/task-queue';
import { taskKind } from './known-kinds';

const DEFAULT_MAX_SECONDS = 600;

/** How long a handler gets to clean up after its signal, before its place goes to another. */
const GRACE_MILLISECONDS = 1000;

/** Runs the tasks that BullMQ delivers to one worker, each within its deadline. */
export class TaskRunner {
  private readonly running = new Map<Entry, { cancel: AbortController; ended: Promise<unknown> }>();
  private isHandingBack = false;

  constructor(private readonly dependencies: JobDependencies) {}

  /** BullMQ's processor: the entry is done when this returns, and is retried with backoff if it throws. */
  async process(entry: Entry): Promise<TaskEnding> {
    if (this.overtakesItself(entry)) return { result: null };
    const [cancel, began] = [new AbortController(), performance.now()];
    const logEnd = (outcome: string): void => {
      // The scheduled ones would fill the log.
      if (entry.repeatJobKey) return;
      const milliseconds = Math.round(performance.now() - began);
      log('info', 'Task ended', { ...fieldsOf(entry), outcome, milliseconds });
    };
    const ended = this.run(entry, cancel);
    this.running.set(entry, { cancel, ended });
    try {
      const result = await ended.finally(() => this.running.delete(entry));
      logEnd('done');
      return { result };
    } catch (error) {
      logEnd(this.isHandingBack ? 'handed back' : 'failed');
      if (this.isHandingBack) return putBack(entry, 0);
      return failure(entry, explainOutage(cancel.signal.reason ?? error));
    }
  }

  /** Resolves when the tasks that are running have ended. */
  async finish(): Promise<void> {
    await Promise.allSettled([...this.running.values()].map(({ ended }) => ended));
  }

  /** Stops the running tasks, which go back to the queue. */
  handBack(): void {
    this.isHandingBack = true;
    for (const { cancel } of this.running.values()) cancel.abort();
  }

  private async run({ name, data }: Entry, cancel: AbortController): Promise<unknown> {
    const kind = taskKind(name);
    const seconds = kind.maxSeconds?.(this.dependencies.config) ?? DEFAULT_MAX_SECONDS;
    const { signal } = cancel;
    const tooLate = `The ${name} did not end within the limit of ${seconds} s.`;
    const deadline = setTimeout(
      () => cancel.abort(new ArchiveError('unavailable', tooLate)),
      1000 * seconds,
    );
    const givenUp = once(signal, 'abort').then(
      () => new Promise((_, reject) => setTimeout(reject, GRACE_MILLISECONDS, signal.reason)),
    );
    try {
      return await Promise.race([kind.run(data, { ...this.dependencies, signal }), givenUp]);
    } finally {
      clearTimeout(deadline);
    }
  }

  /** A scheduled task that is slower than its schedule skips a round, or it would take every place. */
  private overtakesItself({ name, repeatJobKey }: Entry): boolean {
    return !!repeatJobKey && [...this.running.keys()].some((other) => other.name === name);
  }
}

/** The id of a task that serves a UWS job contains that job's id. */
function fieldsOf({ name, id }: Entry): { kind: string; task: string | undefined } {
  return { kind: name, task: id };
}

function failure(entry: Entry, error: unknown): TaskEnding {
  if (error instanceof ArchiveError && error.kind !== 'unavailable') return endingFor(error);
  const doing = `running a job of the kind ${entry.name}`;
  const isRepeated = !!entry.repeatJobKey || (entry.opts.attempts ?? 1) > 1;
  if (error instanceof ArchiveError) logOutage(doing, error.cause ?? error, fieldsOf(entry));
  else if (isRepeated) logOutage(doing, error, fieldsOf(entry));
  else logError(doing, error, fieldsOf(entry));
  if (entry.attemptsMade + 1 < (entry.opts.attempts ?? 1)) throw error;
  return endingFor(
    error instanceof ArchiveError ? error : new ArchiveError('unavailable', INTERNAL_FAULT),
  );
}
