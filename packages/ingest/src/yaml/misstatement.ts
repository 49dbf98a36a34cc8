import { ArchiveError } from '@almagest/archive';

/** Keys and values that lead to a place in a YAML file. Levels may be left out. */
export type Trail = readonly PropertyKey[];

/** A mistake in a descriptor that shows only against the table. Its trail lets the line be found. */
export class Misstatement extends ArchiveError {
  constructor(
    message: string,
    readonly trail: Trail,
  ) {
    super('invalid', message);
  }
}

/** The same error, as a mistake in this entry. An error that is not meant for the user passes through. */
export function within(entry: string | number, error: unknown): unknown {
  if (!(error instanceof ArchiveError)) return error;
  return new Misstatement(error.message, [
    entry,
    ...(error instanceof Misstatement ? error.trail : []),
  ]);
}
