import { findColumn } from '../columns/look-up';
import type { Named } from '../columns/names';
import type { ColumnChoices, Descriptor } from './descriptor';

// A descriptor's *metadata* are the entries that can change while the rows stay as they are.

export const MEANINGS = ['unit', 'ucd', 'description'] as const;

export function metadataOf({
  description,
  columns,
  principal,
  indexes,
  examples,
}: Descriptor): Descriptor {
  const meanings = [...(columns ?? [])].map(
    ([name, { unit, ucd, description: text }]) => [name, { unit, ucd, description: text }] as const,
  );
  return { description, columns: columns && new Map(meanings), principal, indexes, examples };
}

/** The descriptor without what it says of other columns than these. */
export function limitedTo(
  descriptor: Descriptor,
  isKept: (written: string) => boolean,
): Descriptor {
  const { columns, principal, indexes } = descriptor;
  return {
    ...descriptor,
    columns: columns && new Map([...columns].filter(([name]) => isKept(name))),
    principal: principal?.filter(isKept),
    indexes: indexes && {
      btree: indexes.btree?.filter(isKept),
      trigram: indexes.trigram?.filter(isKept),
    },
  };
}

/** `over`, and where it is silent, what `under` says of the columns that there are. */
export function overlay(
  under: Descriptor,
  over: Descriptor,
  columns: readonly Named[],
): Descriptor {
  const nameOf = (written: string): string | undefined => findColumn({ columns }, written)?.name;
  const kept = limitedTo(under, (written) => nameOf(written) !== undefined);
  const rest = new Map(
    [...(kept.columns ?? [])].map(([name, choices]) => [nameOf(name) ?? name, choices]),
  );
  const merged = new Map<string, ColumnChoices>();
  for (const [written, choices] of over.columns ?? []) {
    const name = nameOf(written) ?? written;
    merged.set(written, { ...rest.get(name), ...defined(choices) });
    rest.delete(name);
  }
  const indexes = { ...kept.indexes, ...defined(over.indexes ?? {}) };
  return {
    ...kept,
    ...defined(over),
    columns: merged.size + rest.size > 0 ? new Map([...merged, ...rest]) : undefined,
    indexes: (indexes.btree ?? indexes.trigram) && indexes,
  };
}

export function defined<Entries extends object>(entries: Entries): Partial<Entries> {
  return Object.fromEntries(
    Object.entries(entries).filter(([, value]) => value !== undefined),
  ) as Partial<Entries>;
}
