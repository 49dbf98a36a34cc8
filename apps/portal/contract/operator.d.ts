// What the routes under /api/operator give. Both sides compile against this file.

export interface Status {
  /** Whether queries and jobs would run. If not, the notes say why. */
  readonly available: boolean;
  readonly notes: readonly string[];
  readonly queue: {
    readonly waiting: number;
    readonly running: number;
    readonly longestWaitSeconds: number;
  };
  readonly processes: readonly {
    readonly role: 'api' | 'worker';
    readonly host: string;
    readonly pid: number;
    readonly places: number;
    readonly running: number;
    readonly startedAt: string;
  }[];
}

export interface ActiveQuery {
  readonly id: string;
  readonly kind: 'sync' | 'look-up' | 'job';
  readonly caller: string;
  readonly state: 'waiting' | 'running' | 'sending';
  readonly seconds: number;
  readonly text: string;
}

export interface Activity {
  readonly queries: readonly ActiveQuery[];
  /** How many more jobs wait. */
  readonly unlisted: number;
}

/** In bytes. */
export interface Storage {
  readonly database: number;
  readonly results: number;
  readonly homeDisk: { readonly free: number; readonly total: number };
  readonly tables: readonly { readonly name: string; readonly bytes: number }[];
}

export interface UsageLine {
  /** Null for the whole range. */
  readonly period: string | null;
  /** Null for the whole archive. */
  readonly table: string | null;
  readonly queries: number;
  readonly rows: number;
  readonly resultBytes: number;
  readonly files: number;
  readonly fileBytes: number;
}
