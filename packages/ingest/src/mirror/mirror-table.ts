import type { Database, TableName } from '@almagest/archive';
import { findPublished } from '@almagest/archive/publishing';
import { spellingOf } from '../columns/names';
import type { Descriptor } from '../descriptor/descriptor';
import { readRecipe, type Recipe } from '../recipes/recipe';
import { planLoad } from '../revisions/plan-load';
import { reviseTable } from '../revisions/revise-table';
import { requireReplaceable } from '../tables/load-mode';
import type { Loaded, Progress } from '../tables/load-table';
import { Mirror, type MirrorEvents, type MirrorSource } from './mirror';

export interface MirrorRequest {
  readonly source: MirrorSource;
  /** The name of the copy. */
  readonly name: TableName;
  readonly descriptor: Descriptor;
  readonly replace: boolean;
  /** Publish the columns as the service spells them. */
  readonly keepNames?: boolean | undefined;
  /** The fetched pages are kept in this folder until they are loaded. */
  readonly home: string;
}

/** Copies a table from another TAP service, and publishes the copy. */
export async function mirrorTable(
  database: Database,
  { source, name, descriptor, replace, keepNames, home }: MirrorRequest,
  events: MirrorEvents & { readonly progressFor: (rowCount: number | undefined) => Progress },
): Promise<Loaded> {
  // The load checks this too, but only after a fetch that may take hours.
  const existing = await findPublished(database.pool, name);
  requireReplaceable(existing, replace);
  const mirror = await Mirror.open(source, home, events);
  const { table, principal } = await mirror.fetch();
  const marked = principal?.map(keepNames ? spellingOf : ({ name }) => name);
  const rows = await planLoad(name, table, {
    descriptor: { ...descriptor, principal: descriptor.principal ?? marked },
    kept: (await readRecipe(database.pool, existing)).stated,
    keepNames,
    replace,
  });
  // No file can make the copy again.
  const origins = (): Partial<Recipe> => ({
    source: undefined,
    updates: undefined,
    appliedFrom: undefined,
  });
  const loaded = await reviseTable(
    database,
    { name, rows, descriptor, origins },
    events.progressFor(table.rowCount),
  );
  await mirror.discard();
  return loaded;
}
