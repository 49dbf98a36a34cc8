import { ArchiveError, invalid, publicName, type Database } from '@almagest/archive';
import { findPublished, storedName } from '@almagest/archive/publishing';
import { findColumn } from '../columns/look-up';
import { withColumnsRenamed } from '../descriptor/column-references';
import type { Descriptor } from '../descriptor/descriptor';
import { overlay } from '../descriptor/overlay';
import { planLayout } from '../planning/plan';
import { withStatedMetadata } from '../planning/stated-metadata';
import { readRecipe, writeRecipe, type Recipe } from '../recipes/recipe';
import { asStated, withInherited } from '../recipes/restate';
import { requireOpenSchema } from '../table-names';
import type { Loaded } from './load-table';
import { settleForeignKeys } from './foreign-keys';
import { spatialIndexOf } from './indexes';
import { findRelation, readAttributes, toColumn } from './own-relations';
import { notesOnAccess } from './access-notes';
import { TableChange } from './table-change';
import type { WorkingTable } from './working-table';

export interface Adoption {
  readonly table: WorkingTable;
  readonly recipe: Recipe;
  readonly references: Descriptor['foreign_keys'];
  readonly notes: readonly string[];
  /** The spatial index, if it is to be built. */
  readonly index: string | undefined;
}

/** Publishes a table or view that the operator has in the database. It is not copied or changed. */
export async function adoptTable(
  database: Database,
  written: string,
  stated: Descriptor,
  buildIndex: boolean,
): Promise<Loaded> {
  return adopt(database, await planAdoption(database, written, stated, { buildIndex }));
}

export function adopt(
  database: Database,
  { table: plan, recipe, references, notes, index }: Adoption,
): Promise<Loaded> {
  return TableChange.make(database, plan, async (change) => {
    const { client, existing } = change;
    if (existing && existing.origin !== 'adopted')
      throw new ArchiveError('conflict', `The table ${publicName(plan)} is published already.`);
    if (index) await client.query(`CREATE INDEX ON ${plan.sqlName} USING ${index}`);
    const table = await change.publish({ ...plan, features: existing?.features ?? {} });
    await writeRecipe(client, table, recipe);
    const more = [
      ...(await settleForeignKeys(client, table, references)),
      ...(await notesOnAccess(client, existing, table)),
    ];
    return { table, added: 0, replaced: 0, notes: [...notes, ...more] };
  });
}

/** Unless the descriptor `isWhole`, the table keeps what earlier ones stated. */
export async function planAdoption(
  database: Database,
  written: string,
  stated: Descriptor,
  { buildIndex = false, isWhole = false },
): Promise<Adoption> {
  const relation = await findRelation(database.pool, written);
  if (
    stated.key?.length ||
    stated.indexes?.btree?.length ||
    stated.indexes?.trigram?.length ||
    [...(stated.columns?.values() ?? [])].some(({ type }) => type)
  ) {
    throw invalid(
      'A descriptor cannot set the types, key or indexes of a table that is only published. Change the table itself.',
    );
  }
  const expressions = [...(stated.columns?.values() ?? [])].some(({ expression }) => expression);
  if (
    expressions ||
    stated.position_unit ||
    stated.frame ||
    stated.time?.length ||
    (stated.position?.length ?? 0) > 2
  )
    throw invalid(
      'No column is added to a table that is only published, so its descriptor cannot have an expression, a time, or a position that needs converting. Publish a view instead.',
    );
  const { schema, name } = relation;
  requireOpenSchema(schema);
  const attributes = await readAttributes(database.pool, relation);
  const existing = await findPublished(database.pool, relation);
  const earlier = await readRecipe(database.pool, existing);
  const descriptor = withColumnsRenamed(
    isWhole ? stated : overlay(earlier.stated, stated, attributes),
    (column) => findColumn({ columns: attributes }, column)?.name ?? column,
  );
  const fields = attributes.map((attribute) => withStatedMetadata(toColumn(attribute), descriptor));
  const planned = planLayout(fields, { ...descriptor, indexes: { btree: [], trigram: [] } });

  const notes = attributes
    .filter(({ stored }, index) => stored === 'numeric' && fields[index]?.type === 'double')
    .map((column) => `The numeric column ${column.name} is served as a double.`);
  const spatial = spatialIndexOf(planned);
  const isView = relation.kind === 'v';
  const lacksIndex = spatial !== undefined && !relation.hasSpatialIndex;
  const builds = lacksIndex && buildIndex && !isView;
  if (lacksIndex && !builds)
    notes.push(
      `Searches by position need an index: ${isView ? "on the view's table, create one" : 'add --index, or create one'} USING ${spatial}.`,
    );
  const columns = planned.columns.map((column, index) => ({
    ...column,
    indexed:
      (column.indexed === true && (builds || !lacksIndex)) || attributes[index]?.indexed === true,
  }));

  const table = {
    ...planned,
    schema,
    name,
    columns,
    description: (descriptor.description ?? relation.description) || undefined,
    rowCount: relation.estimate > 0 ? Math.round(relation.estimate) : undefined,
    origin: 'adopted',
    type: isView ? 'view' : 'table',
    features: existing?.features ?? {},
    sqlName: storedName(relation),
  } as const;
  return {
    table: withInherited(table, earlier.inherited),
    recipe: { ...earlier, stated: asStated(descriptor, table) },
    references: stated.foreign_keys,
    notes,
    index: builds ? spatial : undefined,
  };
}
