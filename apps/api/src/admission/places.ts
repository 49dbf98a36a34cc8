import { invalid, Shares, type Config, type Share } from '@almagest/archive';
import type { FastifyReply } from 'fastify';
import { callerOf } from '../access/caller';
import { hangUpSignal } from '../http/streaming';

/** A download gets a job's time, and a second more for each so many bytes. */
const SLOWEST_BYTES_PER_SECOND = 32_768;

/** Node fires a longer timer at once. */
const MAX_SECONDS = 2_000_000;

export interface PlaceLimits {
  /** What takes the places, in the plural. */
  readonly name: string;
  readonly total: number;
  readonly perCaller: number;
}

/** A request's time in its places. */
export interface Turn extends Pick<Share, 'shrinkTo'> {
  /** Fires when the caller hangs up, or the deadline passes. */
  readonly signal: AbortSignal;
  /** Moves the deadline, so that a slow line has the time for an answer of this size. */
  allowDownloadOf(bytes: number): void;
}

/** Gives the work of a route admission, the deadline of a sync query, and an end at a hang-up. */
export class Places {
  private readonly shares: Shares;

  constructor(
    private readonly config: Config,
    { name, total, perCaller }: PlaceLimits,
  ) {
    const refusal = `Too many ${name} are under way: there are ${perCaller} places for one caller, and ${total} for all. Try again shortly.`;
    this.shares = new Shares({ total, perCaller, refusal });
  }

  /** The work includes sending the answer, whose connection is broken off at the deadline. */
  async answer<Outcome>(
    reply: FastifyReply,
    work: (turn: Turn) => Promise<Outcome>,
    places = 1,
  ): Promise<Outcome> {
    const hangUp = hangUpSignal(reply);
    const share = await this.shares.take(callerOf(reply.request).quotaKey ?? '', places, hangUp);
    const stop = new AbortController();
    const { signal } = stop;
    hangUp.addEventListener('abort', () => stop.abort(hangUp.reason));
    let timer: NodeJS.Timeout | undefined;
    const allow = (seconds: number): void => {
      clearTimeout(timer);
      timer = setTimeout(() => {
        stop.abort(invalid(`The request ran longer than its limit of ${seconds} s.`));
        if (reply.raw.headersSent) reply.raw.destroy();
      }, 1000 * seconds);
    };
    const { syncSeconds, asyncSeconds } = this.config;
    try {
      hangUp.throwIfAborted();
      allow(syncSeconds);
      return await work({
        signal,
        shrinkTo: share.shrinkTo,
        allowDownloadOf: (bytes) =>
          allow(Math.min(MAX_SECONDS, asyncSeconds + Math.floor(bytes / SLOWEST_BYTES_PER_SECOND))),
      });
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      clearTimeout(timer);
      share.release();
    }
  }
}
