import type { ResultColumn } from '@almagest/adql';
import type { LinkService } from '@almagest/formats';
import type { Caller } from '../access/caller';
import {
  columnOf,
  publicName,
  type PublishedColumn,
  type PublishedTable,
} from '../catalog/metadata';
import { isMappedObscore } from '../catalog/obscore/columns';

export interface FileLinks extends LinkService {
  /** The table that the IDs come from. Jobs of earlier releases lack it for `ivoa.obscore`. */
  readonly table?: string | undefined;
  /** Further such columns, as in a join of frames with their darks. */
  readonly others?: readonly { readonly column: string; readonly table: string }[] | undefined;
}

/**
 * Finds the first column of a result that DataLink accepts as IDs: a table's file column, or
 * ObsCore's `obs_publisher_did`, selected as it is. The result then points clients to DataLink and SODA.
 */
export function linkServiceFor(
  columns: readonly ResultColumn<PublishedColumn>[],
  tables: readonly PublishedTable[],
  { serviceUrl }: Caller,
): FileLinks | undefined {
  const hasMappedFiles = tables.some(({ features }) => features.obscore && features.files);
  const owners = new Map<PublishedColumn | undefined, PublishedTable>(
    tables.flatMap((table) => {
      const id =
        isMappedObscore(table) && hasMappedFiles
          ? 'obs_publisher_did'
          : table.features.files?.column;
      return id === undefined ? [] : [[columnOf(table, id), table]];
    }),
  );
  const [first, ...others] = columns.flatMap(({ name, source }) => {
    const owner = owners.get(source);
    return owner ? { column: name, table: publicName(owner) } : [];
  });
  const urls = { url: `${serviceUrl}/datalink`, cutoutUrl: `${serviceUrl}/soda/sync` };
  return first && { ...first, ...urls, ...(others[0] && { others }) };
}
