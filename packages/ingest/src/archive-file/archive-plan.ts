import {
  ArchiveError,
  type ForeignKey,
  type Metadata,
  type PublishedTable,
  type Site,
} from '@almagest/archive';
import { findNamed } from '@almagest/archive/publishing';
import { FormatError } from '@almagest/formats';
import { describeDifference } from '../recipes/differences';
import { readRecipe } from '../recipes/recipe';
import { planForeignKeys, type KeyedTable } from '../tables/foreign-keys';
import { Misstatement } from '../yaml/misstatement';
import type { Mistake, YamlFile } from '../yaml/yaml-file';
import { planAdoptionStep, type AdoptionStep } from './adoption-step';
import type { ApplyContext } from './context';
import { checkProductLinks } from './product-links';
import type { ArchiveEntries, TableEntry } from './schema';
import { withLogo } from './site-entry';
import { planTableStep, type TableStep } from './table-step';
import { digestOf, findExisting } from './wanted-table';

export type Step =
  | TableStep
  | AdoptionStep
  /** A new table whose source is empty so far. */
  | { readonly kind: 'wait' }
  /** Its entry is as it was, and its files are at fault. The other tables go on. */
  | { readonly kind: 'fault'; readonly message: string };

export interface PlannedEntry {
  /** As the file writes it. */
  readonly name: string;
  readonly entry: TableEntry;
  readonly existing: PublishedTable | undefined;
  readonly step: Step;
}

export interface SitePlan {
  readonly site: Site;
  readonly logo: Buffer | undefined;
  readonly differences: readonly string[];
}

export interface ArchivePlan {
  readonly site: SitePlan | undefined;
  readonly entries: readonly PlannedEntry[];
  /** By the name of their entry. A table that refers to one which is not there yet keeps what it has. */
  readonly keys: ReadonlyMap<string, readonly ForeignKey[]>;
  /** The published tables that the file does not have. */
  readonly unlisted: readonly PublishedTable[];
  readonly notesOnProducts: readonly string[];
}

/** Works out all that is to change. Throws for the mistakes in the file, of all its tables at once. */
export async function planArchive(
  file: YamlFile,
  entries: ArchiveEntries,
  metadata: Metadata,
  given: Omit<ApplyContext, 'tables' | 'listed'>,
): Promise<ArchivePlan> {
  const { tables } = metadata;
  const named = [...(entries.tables ?? [])].map(([name, entry]) => ({
    name,
    entry,
    existing: findExisting(name, entry, tables),
  }));
  const context = {
    ...given,
    tables,
    listed: new Set(named.flatMap(({ existing }) => existing ?? [])),
  };
  const mistakes = findTwins(named);
  const site = await planSite(entries, metadata.site, context.prune).catch((error: unknown) => {
    mistakes.push(mistakeOf(error, ['site', 'logo']));
    return undefined;
  });
  const planned: PlannedEntry[] = [];
  for (const { name, entry, existing } of named) {
    const step = await planStep(name, entry, existing, context).catch(
      async (error: unknown): Promise<Step> => {
        const mistake = mistakeOf(error, ['tables', name]);
        if ((await readRecipe(context.database.pool, existing)).entryDigest !== digestOf(entry))
          mistakes.push(mistake);
        return { kind: 'fault', message: mistake.message };
      },
    );
    planned.push({ name, entry, existing, step });
  }
  const unlisted = tables.filter(
    (table) => table.origin !== 'standard' && !context.listed.has(table),
  );
  const staying = tables.filter(
    (table) => table.origin === 'standard' || (!context.prune && unlisted.includes(table)),
  );
  const keys = planKeys(planned, staying, mistakes);
  const links = checkProductLinks(
    planned.flatMap(({ name, step }) => ('table' in step ? { name, table: step.table } : [])),
    staying,
    (written) =>
      planned.some(
        ({ name, step }) => plainName(name) === plainName(written) && !('table' in step),
      ),
  );
  mistakes.push(...links.mistakes);
  if (mistakes.length > 0) throw file.refusal(mistakes);
  return { site, entries: planned, keys, unlisted, notesOnProducts: links.notes };
}

async function planStep(
  name: string,
  entry: TableEntry,
  existing: PublishedTable | undefined,
  context: ApplyContext,
): Promise<Step> {
  if (!entry.source && (!existing || existing.origin === 'adopted'))
    return planAdoptionStep(name, entry, existing, context);
  return (await planTableStep(name, entry, context)) ?? { kind: 'wait' };
}

/** An error that is not meant for the user is thrown on. */
export function mistakeOf(error: unknown, trail: Mistake['trail']): Mistake {
  if (!(error instanceof ArchiveError || error instanceof FormatError)) throw error;
  const message = error.message
    .replace(' Nothing was changed.', '')
    .replace(
      /which the (table|first file) (has|lacks)\.$/,
      '$& To take files with and without it, name it under "columns".',
    );
  return { message, trail: [...trail, ...(error instanceof Misstatement ? error.trail : [])] };
}

function plainName(written: string): string {
  return written.toLowerCase().replace(/^archive\./, '');
}

function findTwins(named: readonly Omit<PlannedEntry, 'step'>[]): Mistake[] {
  const seen = new Map<PublishedTable | string, string>();
  return named.flatMap(({ name, existing }) => {
    const twin = seen.get(existing ?? plainName(name));
    seen.set(existing ?? plainName(name), name);
    return twin === undefined
      ? []
      : { message: `${name} and ${twin} are the same table.`, trail: ['tables', name] };
  });
}

/** A file without a site leaves the archive's as it is, unless it is to prune. */
async function planSite(
  { site: entry }: ArchiveEntries,
  before: Site,
  prune: boolean,
): Promise<SitePlan | undefined> {
  if (!entry && !prune) return undefined;
  const { site, logo } = await withLogo(entry ?? {});
  const [earlier, later] = [aspectsOf(before), aspectsOf(site)];
  const differences = [...new Set([...earlier.keys(), ...later.keys()])].flatMap(
    (aspect) => describeDifference(aspect, earlier.get(aspect), later.get(aspect)) ?? [],
  );
  return differences.length > 0 ? { site, logo, differences } : undefined;
}

function aspectsOf({ logo, ...site }: Site): Map<string, string> {
  const aspects = new Map(logo && [['logo', `${logo.path} (${logo.digest.slice(0, 8)})`]]);
  for (const [name, value] of Object.entries<string | object | undefined>(site))
    if (typeof value === 'string') aspects.set(name, value);
    else
      for (const [part, text] of Object.entries<string | string[] | undefined>({ ...value }))
        if (text !== undefined) aspects.set(`${name}.${part}`, String(text));
  return aspects;
}

function planKeys(
  planned: readonly PlannedEntry[],
  others: readonly PublishedTable[],
  mistakes: Mistake[],
): ArchivePlan['keys'] {
  const future = new Map<string, KeyedTable | undefined>(
    planned.map(({ name, step, existing }) => [
      plainName(name),
      'table' in step ? step.table : existing,
    ]),
  );
  const isPending = (written: string): boolean =>
    future.has(plainName(written)) && !future.get(plainName(written));
  const keys = new Map<string, ForeignKey[]>();
  for (const { name, entry, step } of planned) {
    const { foreign_keys: references = [] } = entry;
    if (!('table' in step) || references.some(({ table }) => isPending(table))) continue;
    try {
      keys.set(
        name,
        planForeignKeys(
          step.table,
          references,
          (written) => future.get(plainName(written)) ?? findNamed(others, written),
        ),
      );
    } catch (error) {
      mistakes.push(mistakeOf(error, ['tables', name]));
    }
  }
  return keys;
}
