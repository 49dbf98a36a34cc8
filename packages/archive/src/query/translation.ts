import {
  AdqlError,
  translate,
  type ResultColumn,
  type Table,
  type TranslateOptions,
} from '@almagest/adql';
import type { Field } from '@almagest/formats';
import type { Caller } from '../access/caller';
import { viewFor } from '../access/callers-view';
import type { Holdings } from '../access/held/holdings';
import { publicName, type PublishedColumn, type PublishedTable } from '../catalog/metadata';
import { linkServiceFor, type FileLinks } from './link-service';

// What goes in and out is plain data, so that this can run in another process.

export interface TranslationTask {
  readonly query: string;
  readonly tables: readonly PublishedTable[];
  readonly uploads: readonly Table<PublishedColumn>[];
  readonly caller: Caller;
  readonly holdings?: ReadonlyMap<string, Holdings> | undefined;
  readonly options: TranslateOptions;
}

export interface Statement {
  readonly sql: string;
  readonly fields: readonly Field[];
  readonly links: FileLinks | undefined;
  /** The published tables whose stored rows it reads. */
  readonly reads: readonly PublishedTable[];
  /** The public names of the tables that it names: `ivoa.obscore`, and not those behind it. */
  readonly tables: readonly string[];
}

export type Translated = Statement | { readonly refusal: string };

export function translateTask({
  query,
  tables,
  uploads,
  caller,
  holdings,
  options,
}: TranslationTask): Translated {
  const reads = new Set<PublishedTable>();
  const view = viewFor(tables, caller, { holdings, onRead: (table) => reads.add(table) });
  const named = new Set<string>();
  const watched = view.tables.map((table) => onUse(table, () => named.add(publicName(table))));
  try {
    const { sql, columns } = translate(
      query,
      { ...view, tables: [...watched, ...uploads] },
      options,
    );
    return {
      sql,
      fields: columns.map(toField),
      links: linkServiceFor(columns, tables, caller),
      reads: [...reads],
      tables: [...named],
    };
  } catch (error) {
    if (error instanceof AdqlError) return { refusal: error.message };
    throw error;
  }
}

/** The translator asks for a table's definition when a query names it. */
function onUse(table: Table<PublishedColumn>, notice: () => void): Table<PublishedColumn> {
  const { schema, name, columns, storedAs } = table;
  return {
    schema,
    name,
    columns,
    storedAs,
    get definition(): Table['definition'] {
      notice();
      return table.definition;
    },
  };
}

function toField({ source, ...column }: ResultColumn<PublishedColumn>): Field {
  return { ...column, arraysize: source?.arraysize, xtype: source?.xtype, utype: source?.utype };
}
