import { ArchiveError } from '../errors';

const PATIENCE_MILLISECONDS = 3000;

interface Waiter {
  readonly account: string;
  readonly admit: () => void;
}

/** Shares out the places for sync queries. One account gets at most three quarters of them. */
export class Admission {
  private readonly held = new Map<string, number>();
  private readonly waiters = new Set<Waiter>();
  private free: number;

  constructor(private readonly places: number) {
    this.free = places;
  }

  /** Takes a place, and returns the function that frees it. Throws if none is free after a short wait. */
  async enter(account: string): Promise<() => void> {
    if (this.hasRoomFor(account)) this.change(account, 1);
    else await this.wait(account);
    return () => {
      this.change(account, -1);
      this.admitNext();
    };
  }

  private wait(account: string): Promise<void> {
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
      const waiter = { account, admit };
      this.waiters.add(waiter);
    });
  }

  /** The account that holds the fewest goes first. */
  private admitNext(): void {
    let next: Waiter | undefined;
    for (const waiter of this.waiters)
      if (!next || this.heldBy(waiter.account) < this.heldBy(next.account)) next = waiter;
    if (!next || !this.hasRoomFor(next.account)) return;
    this.waiters.delete(next);
    this.change(next.account, 1);
    next.admit();
  }

  private heldBy(account: string): number {
    return this.held.get(account) ?? 0;
  }

  private hasRoomFor(account: string): boolean {
    return this.free > 0 && this.heldBy(account) < Math.max(1, Math.floor(0.75 * this.places));
  }

  private change(account: string, by: number): void {
    this.free -= by;
    this.held.set(account, this.heldBy(account) + by);
    if (this.heldBy(account) === 0) this.held.delete(account);
  }
}
