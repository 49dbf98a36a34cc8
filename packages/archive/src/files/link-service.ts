import type { ResultColumn } from '@almagest/adql';
import type { LinkService } from '@almagest/formats';
import type { Caller } from '../access/caller';
import type { PublishedColumn, PublishedTable } from '../catalog/metadata';
import { isMappedObscore } from '../obscore/columns';

/** DataLink is offered for the first column of a result that holds its IDs unchanged. */
export function linkServiceFor(
  columns: readonly ResultColumn<PublishedColumn>[],
  tables: readonly PublishedTable[],
  { serviceUrl }: Caller,
): LinkService | undefined {
  const hasMappedFiles = tables.some(({ services }) => services.obscore && services.files);
  const sources = tables.flatMap((table) => {
    const id =
      isMappedObscore(table) && hasMappedFiles ? 'obs_publisher_did' : table.services.files?.column;
    return id === undefined ? [] : table.columns.filter(({ name }) => name === id);
  });
  const linked = columns.find(({ source }) => source && sources.includes(source));
  return linked && { column: linked.name, url: `${serviceUrl}/datalink` };
}
