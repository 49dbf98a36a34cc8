import { openArchive, setLogLevel } from '@almagest/archive';
import { currentConfig, serviceUrl } from '../configuration';
import { stopRequest } from '../stop-request';
import { say } from '../terminal';

export type Role = 'api' | 'worker';

/** A server that has gone away can keep a connection from ever closing. */
const CLOSING_SECONDS = 5;

export async function serve(role: Role): Promise<void> {
  const stopped = stopRequest();
  const config = currentConfig();
  setLogLevel(config.logLevel);
  const archive = await openArchive(config);
  const start =
    role === 'api'
      ? (await import('@almagest/api')).startApi
      : (await import('@almagest/worker')).startWorker;
  const stop = await start(archive);
  archive.announceAs(role);
  if (!process.send)
    say(
      role === 'api'
        ? `The API is listening: ${serviceUrl(config)}/tap`
        : 'The worker is waiting for jobs.',
    );
  else if (process.connected) process.send('ready');

  await stopped;
  setTimeout(() => process.exit(1), 1000 * (config.drainSeconds + CLOSING_SECONDS));
  await stop();
  await archive.close();
  process.exit(0);
}
