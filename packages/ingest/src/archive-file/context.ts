import type { Database, PublishedTable, TableName } from '@almagest/archive';
import type { IncomingTable } from '@almagest/formats';
import type { Descriptor } from '../descriptor/descriptor';
import type { Recipe, RecipeSource } from '../recipes/recipe';
import type { Revision, RowChange } from '../revisions/revision';
import type { ReadingEvents } from '../revisions/row-source';
import type { Vanished } from '../revisions/vanished-files';
import type { OpenSources } from './open-sources';
import type { TableEntry } from './schema';

/** What the planning of every table shares. */
export interface ApplyContext {
  readonly database: Database;
  /** Of the archive's file. */
  readonly path: string;
  readonly tables: readonly PublishedTable[];
  /** Those that the file has an entry for. */
  readonly listed: ReadonlySet<PublishedTable>;
  readonly prune: boolean;
  readonly operator: string;
  readonly sources: OpenSources;
  readonly events: ReadingEvents;
}

/** One table of the file, beside what the archive has of it. */
export interface Wanted {
  readonly name: TableName;
  readonly entry: TableEntry;
  readonly descriptor: Descriptor;
  /** Under its old name, if it is to be renamed. */
  readonly existing: PublishedTable | undefined;
  readonly recipe: Recipe;
  /** Why the rows that it has will not do, if they will not. */
  readonly reloadCauses: readonly string[];
}

/** What is to become of a table's rows. */
export interface RowsPlan extends Pick<Revision, 'pathsFrom' | 'formerRoots' | 'isGone'> {
  /** Rows that are to be loaded are planned once the updates are known. */
  readonly rows:
    | Exclude<RowChange, { kind: 'load' }>
    | {
        readonly kind: 'load';
        readonly source: IncomingTable;
        readonly layers?: readonly number[];
      };
  readonly source: RecipeSource | undefined;
  /** Why an existing table is loaded anew. */
  readonly causes: readonly string[];
  readonly vanished?: Vanished;
  readonly notes: readonly string[];
}
