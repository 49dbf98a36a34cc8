import type { PublishedColumn, PublishedTable } from '@almagest/archive';
import { findNameColumns } from '@almagest/archive/publishing';
import type { IncomingTable } from '@almagest/formats';
import { columnsNamed, findColumn } from '../columns/look-up';
import { spellingOf, withPlainNames } from '../columns/names';
import { withColumnsRenamed } from '../descriptor/column-references';
import type { ColumnChoices, Descriptor } from '../descriptor/descriptor';
import { MEANINGS } from '../descriptor/overlay';
import { featureChoicesOf, indexedForFeatures } from '../features/features';
import { chooseBtree } from '../planning/guesses';
import { planLayout, type TablePlan } from '../planning/plan';
import { withStatedMetadata } from '../planning/stated-metadata';
import type { Recipe } from './recipe';

type Statements = Pick<Recipe, 'stated' | 'unstated'>;

/**
 * Gives a table the metadata of a descriptor that says all that is to be stated. What `earlier`
 * stated and this does not goes back to what the source says, or is decided anew.
 */
export function restate<Plan extends TablePlan & Pick<PublishedTable, 'features'>>(
  table: Plan,
  earlier: Statements,
  descriptor: Descriptor,
): { readonly plan: Plan } & Statements {
  const stated = asStated(descriptor, table);
  const bare = table.columns.map((column) => withStatedMetadata(column, earlier.unstated));
  const bareDescription = earlier.unstated.description ?? table.description ?? '';
  const fields = bare.map((column) => withStatedMetadata(column, stated));

  const { layout } = table;
  /** What is stated, else the guess if a statement was removed, else what the table has. */
  const choose = <Value>(
    pick: (from: Descriptor) => Value | undefined,
    guess: Value,
    now: Value,
  ): Value => pick(stated) ?? (pick(earlier.stated) ? guess : now);
  const namesOf = (columns: readonly PublishedColumn[]): string[] =>
    columns.map(({ name }) => name);
  const btree = choose(({ indexes }) => indexes?.btree, chooseBtree(fields), layout.btree);
  const needed = indexedForFeatures(table.features);
  const planned = planLayout(fields, {
    key: layout.key,
    position: layout.position ?? [],
    columns: stated.columns,
    indexes: {
      btree: [...new Set([...btree, ...layout.btree.filter((name) => needed.includes(name))])],
      trigram: choose(({ indexes }) => indexes?.trigram, findNameColumns(fields), layout.trigram),
    },
    principal: choose(
      ({ principal }) => principal,
      undefined,
      namesOf(fields.filter(({ principal }) => principal)),
    ),
  });
  return {
    plan: {
      ...table,
      description: (stated.description ?? bareDescription) || undefined,
      columns: planned.columns,
      layout: { ...layout, ...planned.layout },
      examples: choose(({ examples }) => examples, undefined, table.examples),
      choices: featureChoicesOf(descriptor),
    },
    stated,
    unstated: unstatedOf({ description: bareDescription, fields: bare }, stated),
  };
}

/** The descriptor as a recipe keeps it. Throws if it names a column that the table lacks. */
export function asStated(descriptor: Descriptor, table: Pick<TablePlan, 'columns'>): Descriptor {
  const { description, key, position, position_unit, frame, time, headers } = descriptor;
  const { indexes, principal, columns, examples } = descriptor;
  return withColumnsRenamed(
    {
      description,
      key,
      position,
      position_unit,
      frame,
      time,
      headers,
      indexes,
      principal,
      columns,
      examples,
    },
    (written) => columnsNamed(table, [written])[0]?.name ?? written,
  );
}

/** What a source says where a descriptor says otherwise. An empty text means that it says nothing. */
function unstatedOf(
  source: Pick<IncomingTable, 'description' | 'fields'>,
  stated: Descriptor,
): Descriptor {
  const columns = [...(stated.columns ?? [])].map(([name, choices]): [string, ColumnChoices] => {
    const field = source.fields.find((one) => one.name === name);
    const meanings = MEANINGS.filter((meaning) => choices[meaning] !== undefined);
    return [name, Object.fromEntries(meanings.map((meaning) => [meaning, field?.[meaning] ?? '']))];
  });
  return {
    description: stated.description === undefined ? undefined : (source.description ?? ''),
    columns: new Map(columns),
  };
}

/** The statements that a plan was made with, so that `restate` can tell them from what its source says. */
export function statementsOfPlan(
  plan: TablePlan,
  source: IncomingTable,
  descriptor: Descriptor,
): Statements {
  const fields = withPlainNames(source.fields).flatMap((field) => {
    const column = findColumn(plan, spellingOf(field));
    return column ? { ...field, name: column.name } : [];
  });
  const stated = asStated(
    { description: descriptor.description, columns: descriptor.columns },
    plan,
  );
  return { stated, unstated: unstatedOf({ ...source, fields }, stated) };
}

/** Fills in what an earlier table had, where a new source and its descriptor say nothing. */
export function withInherited<Plan extends TablePlan>(
  plan: Plan,
  inherited: Descriptor | undefined,
): Plan {
  if (!inherited) return plan;
  const columns = plan.columns.map((column) => {
    const { unit, ucd, description } = inherited.columns?.get(column.name) ?? {};
    return {
      ...column,
      unit: column.unit ?? unit,
      ucd: column.ucd ?? ucd,
      description: column.description ?? description,
    };
  });
  return { ...plan, columns, description: plan.description ?? inherited.description };
}
