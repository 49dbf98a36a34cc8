import type { Catalog, Table } from '@almagest/adql';
import {
  DEFAULT_SCHEMA,
  storedPath,
  type PublishedColumn,
  type PublishedTable,
} from '../catalog/metadata';
import { isMappedObscore } from '../catalog/obscore/columns';
import { obscoreRows } from '../catalog/obscore/mapping';
import type { Caller } from './caller';
import { guardedRows } from './guard';
import { isSeparated } from './held/held-table';
import { rowsWith, type Holdings } from './held/holdings';

type Definition = Table['definition'];

export interface ViewOptions {
  /** The held rows that the caller may see, by the name of their held table. Without them, a table has only its public rows. */
  readonly holdings?: ReadonlyMap<string, Holdings> | undefined;
  /** Called for each stored table that a query reads, also through `ivoa.obscore`. */
  readonly onRead?: (table: PublishedTable) => void;
}

/** The tables as one caller's queries see them. Every route reads rows through this. */
export function viewFor(
  published: readonly PublishedTable[],
  caller: Caller,
  { holdings, onRead }: ViewOptions = {},
): Catalog<PublishedColumn> {
  const definitionOf = (table: PublishedTable): Definition => {
    if (isMappedObscore(table)) return () => obscoreRows(published, view, caller.serviceUrl);
    onRead?.(table);
    if (isSeparated(table)) {
      const held = holdings?.get(table.heldIn);
      return held && (() => rowsWith(table, held));
    }
    if (caller.user?.isStaff) return undefined;
    const { embargo } = table.features;
    return embargo && (() => guardedRows(table, embargo, caller.user?.programs ?? []));
  };
  const view: Catalog<PublishedColumn> = {
    tables: published.map((table) => new TableInView(table, definitionOf)),
    defaultSchema: DEFAULT_SCHEMA,
  };
  return view;
}

/** The translator asks for a definition only when a query names the table, so the others cost nothing. */
class TableInView implements Table<PublishedColumn> {
  readonly schema: string;
  readonly name: string;
  readonly columns: readonly PublishedColumn[];

  constructor(
    private readonly table: PublishedTable,
    private readonly definitionOf: (table: PublishedTable) => Definition,
  ) {
    ({ schema: this.schema, name: this.name, columns: this.columns } = table);
  }

  get storedAs(): readonly string[] {
    return storedPath(this);
  }

  get definition(): Definition {
    return this.definitionOf(this.table);
  }
}
