import type { RowBatch } from '@almagest/formats';
import type { Connection, Submittable } from 'pg';

const COPY_DATA = 0x64;
/** A message begins with its kind and its length. */
const FRAME_LENGTH = 5;
/** The signature, flags and extension length that open a binary COPY, and the mark that ends it. */
const [HEADER_LENGTH, TRAILER_LENGTH] = [19, 2];

/** PostgreSQL sends 8 kB at a time. Every later stage pays for each batch, so they are gathered. */
const BATCH_BYTES = 64 * 1024;
const GATHERING_MILLISECONDS = 100;

/**
 * A SELECT whose rows come packed. While it runs it reads the socket itself, and passes all other
 * messages on to pg. Each row is a message, and an object for each would cost more than the query.
 */
export class CopyOut implements Submittable {
  private pieces: Buffer[] = [];
  private rows = 0;
  /** The bytes of data so far, those up to the last whole row, and those handed over. */
  private received = 0;
  private complete = HEADER_LENGTH;
  private taken = 0;
  /** The current message, and the start of a frame that the last chunk cut. */
  private unread = 0;
  private isData = false;
  private cut: Buffer | undefined;

  private socket: Connection['stream'] | undefined;
  private outcome: { readonly error?: unknown } | undefined;
  private giveBack = (): void => undefined;
  private wake = (): void => undefined;

  constructor(private readonly select: string) {}

  submit(connection: Connection): void {
    const socket = (this.socket = connection.stream);
    const [parse] = socket.listeners('data') as [(chunk: Buffer) => void];
    const read = (chunk: Buffer): void => this.read(chunk, parse);
    socket.off('data', parse).on('data', read);
    this.giveBack = () => void socket.off('data', read).on('data', parse).resume();
    connection.query(`COPY (${this.select}) TO STDOUT (FORMAT binary)`);
  }

  handleCommandComplete(): void {
    // The connection is free only when it says that it is ready.
  }

  handleReadyForQuery(): void {
    this.end({});
  }

  handleError(error: unknown): void {
    this.end({ error });
  }

  async *batches(): AsyncGenerator<RowBatch> {
    for (;;) {
      if (!this.outcome && !this.isFull()) await this.gather();
      const { outcome, rows } = this;
      if (rows > 0) yield this.take();
      if (outcome && 'error' in outcome) throw outcome.error;
      if (outcome) return;
    }
  }

  private read(chunk: Buffer, parse: (chunk: Buffer) => void): void {
    const bytes = this.cut ? Buffer.concat([this.cut, chunk]) : chunk;
    let [at, kept] = [0, 0];
    while (at < bytes.length && !this.outcome) {
      if (this.unread === 0) {
        if (at + FRAME_LENGTH > bytes.length) break;
        this.isData = bytes[at] === COPY_DATA;
        this.unread = 1 + bytes.readInt32BE(at + 1) - (this.isData ? FRAME_LENGTH : 0);
        if (this.isData) at += FRAME_LENGTH;
      }
      const end = Math.min(bytes.length, at + this.unread);
      this.unread -= end - at;
      if (this.isData) {
        // The frames are squeezed out in place.
        bytes.copyWithin(kept, at, end);
        kept += end - at;
        if (this.unread === 0 && this.received + kept - this.complete > TRAILER_LENGTH) {
          this.complete = this.received + kept;
          this.rows++;
        }
      } else {
        parse(Buffer.from(bytes.subarray(at, end)));
      }
      at = end;
    }
    this.pieces.push(bytes.subarray(0, kept));
    this.received += kept;
    this.cut = at < bytes.length ? bytes.subarray(at) : undefined;
    if (this.outcome) {
      if (this.cut) parse(this.cut);
    } else if (this.isFull()) {
      this.socket?.pause();
      this.wake();
    }
  }

  private isFull(): boolean {
    return this.complete - this.taken >= BATCH_BYTES;
  }

  private async gather(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      timer = setTimeout(resolve, GATHERING_MILLISECONDS);
    });
    clearTimeout(timer);
  }

  private take(): RowBatch {
    const all = Buffer.concat(this.pieces);
    const end = this.complete - this.taken;
    const batch = {
      bytes: all.subarray(this.taken === 0 ? HEADER_LENGTH : 0, end),
      count: this.rows,
    };
    this.pieces = [all.subarray(end)];
    this.taken = this.complete;
    this.rows = 0;
    // At once, it would read megabytes in one turn of the event loop, while other requests wait.
    setImmediate(() => this.outcome ?? this.socket?.resume());
    return batch;
  }

  private end(outcome: NonNullable<CopyOut['outcome']>): void {
    if (this.outcome) return;
    this.outcome = outcome;
    this.giveBack();
    this.wake();
  }
}
