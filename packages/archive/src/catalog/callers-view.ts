import type { Catalog, Table } from '@almagest/adql';
import type { Caller } from '../access/caller';
import { visibleRows } from '../access/embargo';
import { isMappedObscore } from '../obscore/columns';
import { obscoreRows } from '../obscore/mapping';
import { DEFAULT_SCHEMA, storedPath, type PublishedColumn, type PublishedTable } from './metadata';

/** The tables as one caller's queries see them. Every route reads rows through this. */
export function viewFor(
  published: readonly PublishedTable[],
  caller: Caller,
): Catalog<PublishedColumn> {
  const toTable = (table: PublishedTable): Table<PublishedColumn> => {
    const { embargo } = table.services;
    return {
      ...table,
      storedAs: storedPath(table),
      definition: isMappedObscore(table)
        ? () => obscoreRows(published, view, caller.serviceUrl)
        : embargo && (() => visibleRows(table, embargo, caller.user?.programs ?? [])),
    };
  };
  const view: Catalog<PublishedColumn> = {
    tables: published.map(toTable),
    defaultSchema: DEFAULT_SCHEMA,
  };
  return view;
}
