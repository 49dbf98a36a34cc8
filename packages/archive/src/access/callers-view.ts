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
import { visibleRows } from './embargo';

/** The tables as one caller's queries see them. Every route reads rows through this. */
export function viewFor(
  published: readonly PublishedTable[],
  caller: Caller,
): Catalog<PublishedColumn> {
  const toTable = (table: PublishedTable): Table<PublishedColumn> => {
    const { embargo } = table.features;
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
