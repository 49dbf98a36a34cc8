import { publicName, type Config, type PublishedTable } from '@almagest/archive';
import { isSample } from '@almagest/ingest';
import { isOperators } from './sample/mark';
import { curlCommand } from './terminal';

const PLEIADES =
  'select top 5 name, ra, dec, vmag from hipparcos where distance(ra, dec, 56.75, 24.12) < 1 order by vmag';

const FIRST_LOAD = `No table is published yet. In another terminal, load one:

  almagest ingest FILE --table NAME`;

const SAMPLE_NOTE = `The archive has the sample, part of which is synthetic and is in ObsCore.
Before others use it, run "almagest sample --remove".`;

/** What `start` suggests: a query on a table that the archive has, the operator's own if there is one. */
export function firstSteps(tables: readonly PublishedTable[], config: Config): string {
  const samples = tables.filter(isSample);
  const table = tables.find(isOperators) ?? samples.find(isStars) ?? samples[0];
  if (!table) return FIRST_LOAD;
  const query = isStars(table) ? PLEIADES : `select top 5 * from ${publicName(table)}`;
  const note = samples.length > 0 ? `\n\n${SAMPLE_NOTE}` : '';
  return `Try a query:\n\n${curlCommand(config, query)}${note}`;
}

function isStars(table: PublishedTable): boolean {
  return isSample(table) && table.name === 'hipparcos';
}
