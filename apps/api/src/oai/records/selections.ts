import { formatName } from '@almagest/adql';
import { isObscore, publicName, type Metadata, type PublishedTable } from '@almagest/archive';
import type { Selection } from '@almagest/archive/registry';
import { findObservingTime, julianOriginOf, MJD_ORIGIN } from '../../portal/time-columns';
import { tableKey } from './identifiers';

/** The name of the selection that SIA searches. A table's has the name of its key. */
export const IMAGES = 'sia';

/** What /sia searches. */
const IS_IMAGE = "dataproduct_type IN ('image', 'cube')";

/** The tables that get a record. */
export function dataTables({ tables }: Metadata): PublishedTable[] {
  return tables.filter(({ schema }) => schema !== 'TAP_SCHEMA');
}

/** The rows whose coverage the records give. */
export function selectionsOf(catalog: Metadata): Selection[] {
  return dataTables(catalog).flatMap((table) => {
    const [ra, dec] = table.layout?.position?.map(formatName) ?? [];
    const selection: Selection = {
      name: tableKey(table),
      sources: [table],
      table: publicName(table),
      position: ra && dec ? [ra, dec] : undefined,
      time: timeOf(table),
    };
    if (!isObscore(table)) return selection.position || selection.time ? [selection] : [];
    const observations = {
      ...selection,
      sources: [table, ...catalog.tables.filter(({ features }) => features.obscore)],
      fieldOfView: table.columns.find(({ name }) => name === 's_fov')?.name,
    };
    return [observations, { ...observations, name: IMAGES, where: IS_IMAGE }];
  });
}

function timeOf({ columns }: PublishedTable): Selection['time'] {
  const asMjd = (name: string): string => {
    const column = columns.find((candidate) => candidate.name === name);
    const origin = column && julianOriginOf(column);
    return origin === undefined
      ? `ivo_to_mjd(${formatName(name)})`
      : `(CAST(${formatName(name)} AS DOUBLE PRECISION) + (${origin - MJD_ORIGIN}))`;
  };
  const time = findObservingTime(columns);
  return time && [asMjd(time.name), asMjd(time.end ?? time.name)];
}
