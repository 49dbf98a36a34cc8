import { ArchiveError, invalid, type PublishedTable, type TableName } from '@almagest/archive';
import { FormatError, type IncomingTable } from '@almagest/formats';
import type { Decision } from '../decisions/decisions';
import type { Descriptor } from '../descriptor/descriptor';
import { metadataOf, overlay } from '../descriptor/overlay';
import { featureChoicesOf, type FeatureName } from '../features/features';
import type { PlannedTable, TablePlan } from '../planning/plan';
import type { Recipe } from '../recipes/recipe';
import { restate, statementsOfPlan, withInherited } from '../recipes/restate';
import type { IsGone } from './vanished-files';

export type RowChange =
  | { readonly kind: 'keep' }
  | {
      readonly kind: 'add';
      readonly source: IncomingTable;
      readonly layers?: PlannedTable['layers'];
    }
  | {
      readonly kind: 'load';
      readonly source: IncomingTable;
      readonly planned: PlannedTable;
      /** What the plan was made with. */
      readonly plannedWith: Descriptor;
      readonly replace: boolean;
    };

export interface Update {
  readonly path: string;
  readonly source: IncomingTable;
}

/** All that one command changes in one table that Almagest loads. It happens in one transaction, in this order. */
export interface Revision {
  readonly name: TableName;
  readonly decisions?: readonly Decision[];
  readonly rows: RowChange;
  /** For a table of headers: the folder from which its paths start now. */
  readonly pathsFrom?: string | undefined;
  readonly formerRoots?: readonly string[] | undefined;
  /** For a table of headers that is added to, if some of its files are gone. */
  readonly isGone?: IsGone | undefined;
  readonly updates?: readonly Update[];
  readonly descriptor: Descriptor;
  /** Where the rows come from after this. */
  readonly origins?: (earlier: Recipe) => Partial<Recipe>;
  /** For a load: the features of the replaced table that go, unless the descriptor states them. */
  readonly unfitFeatures?: (replaced: PublishedTable, earlier: Recipe) => readonly FeatureName[];
  /** For `apply`, whose descriptor says all that is stated, and which drops no rows unless it is to prune. */
  readonly applying?: { readonly prune: boolean } | undefined;
}

/** The table with the revision's metadata, and its recipe from then on. */
export function withMetadataOf<Plan extends TablePlan & Pick<PublishedTable, 'features'>>(
  table: Plan,
  earlier: Recipe,
  {
    rows,
    descriptor,
    applying,
    origins,
    pathsFrom,
    formerRoots = table.layout.formerRoots,
  }: Revision,
): { plan: Plan; recipe: Recipe } {
  const isNew = rows.kind === 'load';
  const said = isNew
    ? overlay(metadataOf(earlier.stated), descriptor, table.columns)
    : overlay(
        earlier.stated,
        { ...metadataOf(descriptor), ...featureChoicesOf(descriptor) },
        table.columns,
      );
  const { plan, ...statements } = restate(
    isNew ? withInherited(table, earlier.inherited) : table,
    isNew ? statementsOfPlan(rows.planned.plan, rows.source, rows.plannedWith) : earlier,
    applying ? descriptor : said,
  );
  return {
    plan: pathsFrom ? { ...plan, layout: { ...plan.layout, pathsFrom, formerRoots } } : plan,
    recipe: { ...earlier, ...origins?.(earlier), ...statements },
  };
}

/** Says which file an error is about. */
export function inUpdate({ path }: Update): (error: unknown) => never {
  return (error) => {
    if (error instanceof ArchiveError || error instanceof FormatError)
      throw invalid(`${path}: ${error.message}`);
    throw error;
  };
}

/** For a rehearsal, in which a table that is to be renamed still has its old name. */
export function underName(revision: Revision, name: TableName): Revision {
  const { rows } = revision;
  if (rows.kind !== 'load') return { ...revision, name };
  const planned = { ...rows.planned, plan: { ...rows.planned.plan, ...name } };
  return { ...revision, name, rows: { ...rows, planned } };
}
