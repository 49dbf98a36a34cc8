import { TooManyRequests } from '../errors';

/** Half of a worker's least number of places for them, so that others always find one. */
const AT_ONCE = 2;

interface Line {
  running: number;
  readonly waiting: Set<() => void>;
}

/** Holds each caller, in one API process, to two conversions at a time. Its others wait in order. */
export class ConversionPlaces {
  private readonly lines = new Map<string, Line>();

  constructor(private readonly maxWaiting: number) {}

  /** The signal ends the wait for a place. Work that has begun keeps its place until it ends. */
  async run<Result>(
    quotaKey: string,
    signal: AbortSignal,
    work: () => Promise<Result>,
  ): Promise<Result> {
    signal.throwIfAborted();
    const line = this.lines.get(quotaKey) ?? { running: 0, waiting: new Set() };
    this.lines.set(quotaKey, line);
    if (line.running < AT_ONCE) line.running++;
    else await this.wait(line, signal);
    try {
      return await work();
    } finally {
      const [admitNext] = line.waiting;
      if (admitNext) admitNext();
      else if (--line.running === 0) this.lines.delete(quotaKey);
    }
  }

  private wait({ waiting }: Line, signal: AbortSignal): Promise<void> {
    if (waiting.size >= this.maxWaiting)
      throw new TooManyRequests(
        `You have reached the limit of ${this.maxWaiting} waiting conversions. Let some finish.`,
        10,
      );
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        waiting.delete(admit);
        reject(signal.reason as Error);
      };
      const admit = (): void => {
        waiting.delete(admit);
        signal.removeEventListener('abort', leave);
        resolve();
      };
      waiting.add(admit);
      signal.addEventListener('abort', leave);
    });
  }
}
