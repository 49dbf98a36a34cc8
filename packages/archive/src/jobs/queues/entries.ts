import { DelayedError } from 'bullmq';
import type { Entry } from './queues';

/** Gives a running entry back to its queue, to be delivered again after a delay. It costs no attempt. */
export async function putBack(entry: Entry, milliseconds: number): Promise<never> {
  await entry.moveToDelayed(Date.now() + milliseconds, entry.token);
  return leaveAsMoved();
}

/** Tells BullMQ that the processor has moved its entry, which has neither completed nor failed. */
export function leaveAsMoved(): never {
  throw new DelayedError();
}

/** For a change to an entry that another process may have started or removed a moment ago. */
export async function unlessMoved(change: Promise<unknown>): Promise<void> {
  try {
    await change;
  } catch (error) {
    // BullMQ numbers the errors that are about an entry's state; those of a connection have names.
    if (typeof (error as { code?: unknown }).code !== 'number') throw error;
  }
}
