import { Redis } from 'ioredis';
import { TooManyRequests } from '../errors';
import { logOutage } from '../log';

const SHARE_MILLISECONDS = 100;

interface Count {
  /** In all processes, as far as this one knows. */
  total: number;
  unshared: number;
}

/**
 * Counts each caller's requests in each minute of the clock. Processes add up their counts in
 * Redis behind the requests' backs, so no request waits for it; while it is down, each counts alone.
 */
export class RateLimit {
  private minute = 0;
  private counts = new Map<string, Count>();
  private readonly changed = new Set<string>();
  private redis: Redis | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(
    private readonly perMinute: number,
    private readonly redisUrl: string,
    private readonly prefix: string,
  ) {}

  admit(quotaKey: string): void {
    const minute = Math.floor(Date.now() / 60_000);
    if (minute !== this.minute) [this.minute, this.counts] = [minute, new Map<string, Count>()];
    const count = this.counts.get(quotaKey) ?? { total: 0, unshared: 0 };
    if (count.total >= this.perMinute)
      throw new TooManyRequests(
        `You have sent more than the limit of ${this.perMinute} requests in a minute.`,
        60 - new Date().getUTCSeconds(),
      );
    count.total++;
    count.unshared++;
    this.counts.set(quotaKey, count);
    this.changed.add(quotaKey);
    this.timer ??= setInterval(() => this.share(), SHARE_MILLISECONDS).unref();
  }

  close(): void {
    this.isClosed = true;
    clearInterval(this.timer);
    this.redis?.disconnect();
  }

  private share(): void {
    this.redis ??= new Redis(this.redisUrl, { enableOfflineQueue: false, commandTimeout: 1000 }).on(
      'error',
      this.onError,
    );
    if (this.redis.status !== 'ready') return;
    for (const quotaKey of this.changed) {
      const [key, count] = [
        `${this.prefix}:requests:${this.minute}:${quotaKey}`,
        this.counts.get(quotaKey),
      ];
      if (!count) continue;
      this.redis
        .incrby(key, count.unshared)
        .then(
          (total) => (count.total = Math.max(count.total, total + count.unshared)),
          this.onError,
        );
      this.redis.expire(key, 120).catch(this.onError);
      count.unshared = 0;
    }
    this.changed.clear();
  }

  /** Closing fails whatever is under way, which is no outage. */
  private readonly onError = (error: unknown): void => {
    if (!this.isClosed) logOutage('sharing request counts through Redis', error);
  };
}
