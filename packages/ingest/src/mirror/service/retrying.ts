import { setTimeout as sleep } from 'node:timers/promises';
import { ArchiveError } from '@almagest/archive';
import { PassingFault } from './faults';

const PAUSES_IN_SECONDS = [1, 2, 5, 15, 60];
const REPEATS_OF_A_REFUSAL = 2;
const MAX_ASKED_PAUSE_SECONDS = 300;

/** Runs a step again after each `PassingFault`, with growing pauses. */
export async function retrying<Outcome>(
  step: () => Promise<Outcome>,
  onNote: (message: string) => void,
  signal: AbortSignal,
): Promise<Outcome> {
  for (let repeats = 0; ; repeats++) {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof PassingFault)) throw error;
      const { retrySeconds = 0, mayBeRefusal } = error.details;
      if (mayBeRefusal && repeats >= REPEATS_OF_A_REFUSAL)
        throw new ArchiveError('invalid', error.message);
      const usual = PAUSES_IN_SECONDS[repeats];
      if (!usual) throw new ArchiveError('unavailable', error.message);
      const pause = Math.max(usual, Math.min(retrySeconds, MAX_ASKED_PAUSE_SECONDS));
      onNote(`${error.message} Trying again in ${pause} s.`);
      await sleep(1000 * pause, undefined, { signal });
    }
  }
}
