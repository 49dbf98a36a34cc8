import { publicName } from '@almagest/archive';
import {
  mirrorTable,
  readDescriptorFile,
  readTableName,
  updateMirror,
  type Progress,
} from '@almagest/ingest';
import { withDatabase } from '../configuration';
import { progressOf, sayDecisions, sayDifferences, sayLoaded, sayNotes } from '../loading';
import { complain, counted, progressBar, say, showProgress } from '../terminal';

export interface MirrorOptions {
  readonly where?: string;
  readonly table?: string;
  readonly key?: string;
  readonly pageRows?: number;
  readonly replace?: boolean;
  readonly update?: boolean;
  readonly updateBy?: string;
  readonly filesUrl?: string;
  readonly keepNames?: boolean;
  readonly descriptor?: string;
}

export async function mirror(
  url: string,
  remoteName: string,
  options: MirrorOptions,
): Promise<void> {
  const name = readTableName(options.table ?? remoteName);
  const descriptor = await readDescriptorFile(options.descriptor);
  const { where, key, pageRows, keepNames, filesUrl, update, updateBy, replace = false } = options;
  const source = { url, table: remoteName, where, key, pageRows };
  await withDatabase(async (database, config) => {
    const { signal, release } = catchStopSignals();
    const request = { source, name, descriptor, filesUrl, home: config.home, signal };
    const events = {
      onRows: (saved: number, total: number): void =>
        showProgress(`Fetching ${remoteName} ${progressBar(saved, total)}`),
      onNote: complain,
      progressFor: (rowCount: number | undefined): Progress => {
        // A load is one transaction, so from here on the process may simply end.
        release();
        return progressOf(publicName(name), rowCount);
      },
    };
    try {
      if (update || updateBy !== undefined) {
        sayUpdated(await updateMirror(database, { ...request, by: updateBy }, events));
      } else {
        const loaded = await mirrorTable(database, { ...request, replace, keepNames }, events);
        sayLoaded(loaded);
        sayDecisions(loaded, config);
      }
    } catch (error) {
      throw signal.aborted ? new Error('Stopped. The table is as it was.') : error;
    } finally {
      release();
    }
  });
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Until it is released, Ctrl-C aborts the signal and lets the process live, so that it can delete its job at the service. */
function catchStopSignals(): { signal: AbortSignal; release: () => void } {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  for (const name of STOP_SIGNALS) process.on(name, abort);
  const release = (): void => STOP_SIGNALS.forEach((name) => process.off(name, abort));
  return { signal: controller.signal, release };
}

function sayUpdated(updated: Awaited<ReturnType<typeof updateMirror>>): void {
  const { table, added, replaced, differences, notes } = updated;
  const change =
    added + replaced === 0
      ? `No rows are new for ${publicName(table)}.`
      : `Added ${counted(added, 'row')} to ${publicName(table)}${replaced > 0 ? `, and replaced ${replaced}` : ''}.`;
  say(`${change} It has ${counted(table.rowCount ?? 0, 'row')}.`);
  sayDifferences(differences);
  sayNotes(notes);
}
