import { ArchiveError } from '../errors';

const PATIENCE_MILLISECONDS = 3000;

interface Waiter {
  readonly quotaKey: string;
  readonly admit: () => void;
}

/** Shares out the places for sync queries. One caller gets at most three quarters of them. */
export class Admission {
  private readonly held = new Map<string, number>();
  private readonly waiters = new Set<Waiter>();
  private free: number;

  constructor(private readonly places: number) {
    this.free = places;
  }

  /** Takes a place, and returns the function that frees it. Throws if none is free after a short wait. */
  async enter(quotaKey: string): Promise<() => void> {
    if (this.hasRoomFor(quotaKey)) this.change(quotaKey, 1);
    else await this.wait(quotaKey);
    return () => {
      this.change(quotaKey, -1);
      this.admitNext();
    };
  }

  private wait(quotaKey: string): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.waiters.delete(waiter);
        reject(
          new ArchiveError(
            'unavailable',
            'Too many sync queries are running. Try again shortly, or run the query as a job.',
          ),
        );
      }, PATIENCE_MILLISECONDS);
      const admit = (): void => {
        clearTimeout(timer);
        resolve();
      };
      const waiter = { quotaKey, admit };
      this.waiters.add(waiter);
    });
  }

  /** The caller that holds the fewest goes first. */
  private admitNext(): void {
    let next: Waiter | undefined;
    for (const waiter of this.waiters)
      if (!next || this.heldBy(waiter.quotaKey) < this.heldBy(next.quotaKey)) next = waiter;
    if (!next || !this.hasRoomFor(next.quotaKey)) return;
    this.waiters.delete(next);
    this.change(next.quotaKey, 1);
    next.admit();
  }

  private heldBy(quotaKey: string): number {
    return this.held.get(quotaKey) ?? 0;
  }

  private hasRoomFor(quotaKey: string): boolean {
    return this.free > 0 && this.heldBy(quotaKey) < Math.max(1, Math.floor(0.75 * this.places));
  }

  private change(quotaKey: string, by: number): void {
    this.free -= by;
    this.held.set(quotaKey, this.heldBy(quotaKey) + by);
    if (this.heldBy(quotaKey) === 0) this.held.delete(quotaKey);
  }
}
