import type { Config, Database } from '@almagest/archive';
import { withDatabase } from '../configuration';
import { declineSample, loadSampleIfNew } from '../sample/new-archive';
import { countInObscore, loadSample, removeSample } from '../sample/sample';
import { counted, say } from '../terminal';

export interface SampleOptions {
  readonly rows?: number;
  readonly replace?: boolean;
  readonly ifNew?: boolean;
  readonly remove?: boolean;
}

export function sample(options: SampleOptions): Promise<void> {
  return withDatabase((database, config) =>
    options.remove ? remove(database, config) : load(database, config, options),
  );
}

async function load(database: Database, config: Config, options: SampleOptions): Promise<void> {
  if (!options.ifNew) await loadSample(database, config, options);
  else if (!(await loadSampleIfNew(database, config))) {
    say('This archive is not new, so no sample was loaded.');
    return;
  }
  say(`
The sample puts ${counted(await countInObscore(database), 'synthetic public row')} into ivoa.obscore, where SIA and every
ObsCore client find them beside real observations. "almagest sample --remove" takes it all away.`);
}

async function remove(database: Database, config: Config): Promise<void> {
  await declineSample(database);
  const dropped = await removeSample(database, config);
  say(
    dropped.length > 0
      ? `Removed the sample: ${dropped.join(', ')}. No start loads it again.`
      : 'This archive has no sample, and no start will load one.',
  );
}
