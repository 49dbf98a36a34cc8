import {
  DEFAULT_HOME,
  openDatabase,
  readConfig,
  type Config,
  type Database,
} from '@almagest/archive';
import { findHome, runningEnvironment } from '@almagest/local-stack';

/** The settings in the environment, completed from the instance that is running nearby. */
export function currentConfig(): Config {
  const given = Object.fromEntries(Object.entries(process.env).filter(([, value]) => value));
  const environment = { ALMAGEST_HOME: findHome(DEFAULT_HOME), ...given };
  return readConfig({ ...runningEnvironment(readConfig(environment).home), ...environment });
}

export async function withDatabase(
  work: (database: Database, config: Config) => Promise<void>,
): Promise<void> {
  const config = currentConfig();
  const database = await openDatabase(config);
  try {
    await work(database, config);
  } finally {
    await database.close();
  }
}

/** Where a user on this machine finds the service. */
export function serviceUrl({ publicUrl, host, port }: Config): string {
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return publicUrl ?? `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`;
}
