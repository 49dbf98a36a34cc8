import type { Caller, Metadata, PublishedTable } from '@almagest/archive';

const MAX_BYTES = 32 * 1024 * 1024;

/** A table that Almagest loaded changes only with the catalog. Others, and what an embargo hides, change without a sign. */
const [LOADED_SECONDS, CHANGING_SECONDS] = [86_400, 60];

interface Answer {
  readonly json: string;
  readonly expiresAt: number;
}

/** Statistics that were worked out lately. They go when the catalog changes. */
export class Answers {
  private catalog: Metadata | undefined;
  /** The oldest first. */
  private readonly kept = new Map<string, Answer>();
  private bytes = 0;

  find(catalog: Metadata, key: string): string | undefined {
    const answer = catalog === this.catalog ? this.kept.get(key) : undefined;
    return answer && answer.expiresAt > Date.now() ? answer.json : undefined;
  }

  keep(catalog: Metadata, key: string, table: PublishedTable, json: string): void {
    if (catalog !== this.catalog) for (const old of this.kept.keys()) this.drop(old);
    this.catalog = catalog;
    this.drop(key);
    const seconds = isSteady(table) ? LOADED_SECONDS : CHANGING_SECONDS;
    this.kept.set(key, { json, expiresAt: Date.now() + 1000 * seconds });
    this.bytes += key.length + json.length;
    for (const oldest of this.kept.keys()) if (this.bytes > MAX_BYTES) this.drop(oldest);
  }

  private drop(key: string): void {
    const answer = this.kept.get(key);
    if (answer) this.bytes -= key.length + answer.json.length;
    this.kept.delete(key);
  }
}

function isSteady({ origin, features }: PublishedTable): boolean {
  return (origin === 'files' || origin === 'headers') && !features.embargo;
}

/** Callers share an answer only if they see the same rows. */
export function keyFor(
  question: readonly unknown[],
  table: PublishedTable,
  { user }: Caller,
): string {
  const { isStaff = false, programs = [] } = isSteady(table) || !user ? {} : user;
  return JSON.stringify([question, table.schema, table.name, isStaff, programs.toSorted()]);
}
