import { defaultIdPrefix, isObscore, type PublishedTable } from '@almagest/archive';
import type { Companion, TableFiles } from '@almagest/portal/contract';

const COMPANIONS: readonly Companion[] = ['calibrations', 'products'];

/** What the portal can offer for a table's files. ObsCore has those of the tables that it shows. */
export function describeFiles(
  table: PublishedTable,
  all: readonly PublishedTable[],
): TableFiles | undefined {
  const showsOthers = isObscore(table) && table.origin === 'standard';
  const owners = (showsOthers ? all.filter(({ features }) => features.obscore) : [table])
    .map(({ features }) => features)
    .filter(({ files }) => files);
  if (owners.length === 0) return undefined;
  return {
    column: table.features.files?.column ?? 'obs_publisher_did',
    idPrefix: defaultIdPrefix(table),
    areLinks: owners.every(({ files }) => files?.url !== undefined),
    companions: COMPANIONS.filter((name) => owners.some((features) => features[name])),
  };
}
