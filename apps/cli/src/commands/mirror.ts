import { publicName } from '@almagest/archive';
import { findPublished } from '@almagest/archive/publishing';
import { loadTable, Mirror, planTable, readTableName, requireReplaceable } from '@almagest/ingest';
import { withDatabase } from '../configuration';
import { descriptorIn, progressOf, sayDecisions, sayLoaded } from '../loading';
import { complain, progressBar, showProgress } from '../terminal';

export interface MirrorOptions {
  readonly where?: string;
  readonly table?: string;
  readonly key?: string;
  readonly pageRows?: number;
  readonly replace?: boolean;
  readonly descriptor?: string;
}

export async function mirror(
  url: string,
  remoteName: string,
  options: MirrorOptions,
): Promise<void> {
  const name = readTableName(options.table ?? remoteName);
  const descriptor = await descriptorIn(options.descriptor);
  const { replace = false } = options;
  await withDatabase(async (database, config) => {
    requireReplaceable(await findPublished(database.pool, name), replace);
    const copy = await Mirror.open({ ...options, url, table: remoteName }, config.home, {
      onRows: (saved, total) => showProgress(`Fetching ${remoteName} ${progressBar(saved, total)}`),
      onNote: complain,
    });
    const { table, principal } = await copy.fetch();
    const planned = await planTable(name, table, {
      ...descriptor,
      principal: descriptor.principal ?? principal,
    });
    const loaded = await loadTable(database, planned, {
      ...progressOf(publicName(name), table.rowCount),
      replace,
    });
    await copy.discard();
    sayLoaded(loaded);
    sayDecisions(loaded, config, table.notes);
  });
}
