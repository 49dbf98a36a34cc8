import type { Config, Database } from '@almagest/archive';
import { readMetadata, readState, writeState } from '@almagest/archive/publishing';
import { say } from '../terminal';
import { isOperators } from './mark';
import { completeSample } from './sample';

// The state "sample" is "loading" from the first start until the sample is whole, and then "loaded".
// It is "declined" in an archive that is to have none. A restore writes that too.
const STATE = 'sample';

/** Loads the sample, or the rest of it, if nobody has made this archive their own. Gives whether it did. */
export async function loadSampleIfNew(database: Database, config: Config): Promise<boolean> {
  const state = await readState(database.pool, STATE);
  if (state !== undefined && state !== 'loading') return false;
  if ((await hasOwnContent(database)) || (state === undefined && (await wasUsed(database)))) {
    await declineSample(database);
    return false;
  }
  await writeState(database.pool, STATE, 'loading');
  say('Loading the sample…');
  await completeSample(database, config);
  await writeState(database.pool, STATE, 'loaded');
  return true;
}

/** From now on, only `almagest sample` loads it. */
export function declineSample({ pool }: Database): Promise<void> {
  return writeState(pool, STATE, 'declined');
}

async function hasOwnContent({ pool }: Database): Promise<boolean> {
  const { tables, site } = await readMetadata(pool);
  return tables.some(isOperators) || Object.keys(site).length > 0;
}

/** For an archive without the state: one of an earlier version, or one that `start` has never run. */
async function wasUsed({ pool }: Database): Promise<boolean> {
  // The first API or worker gives the installation its id.
  if (await readState(pool, 'installation')) return true;
  // A loaded table leaves its schema behind when it is dropped, and an operator's own table stays.
  const { rowCount } = await pool.query(`
    SELECT FROM pg_namespace
    WHERE nspname !~ '^(pg_.*|information_schema|almagest|almagest_held|tap_schema|adql|public)$'
    UNION ALL SELECT FROM pg_class WHERE relnamespace = to_regnamespace('public') AND relkind IN ('r', 'p', 'v', 'm', 'f')
      AND oid NOT IN (SELECT objid FROM pg_depend WHERE classid = 'pg_class'::regclass AND deptype = 'e')
    UNION ALL SELECT FROM almagest.users LIMIT 1`);
  return rowCount === 1;
}
