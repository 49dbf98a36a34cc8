import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { missingDataSets } from './outside-data';
import { freePort, launch } from './processes';
import { providePrograms } from './programs';

declare global {
  var stopSharedInstance: (() => Promise<void>) | undefined;
}

/** Starts the instance that the suites share, as a user would. */
export default async function globalSetup() {
  const folder = mkdtempSync(join(tmpdir(), 'almagest-e2e-'));
  const home = join(folder, '.almagest');
  const port = await freePort();
  const instance = launch('npm', ['start'], { env: { ALMAGEST_HOME: home, PORT: String(port) } });
  const [{ paths, missing }] = await Promise.all([
    providePrograms(),
    instance.prints('Almagest is running'),
  ]);
  process.env.ALMAGEST_E2E = JSON.stringify({
    folder,
    home,
    paths,
    missing: { ...missing, ...missingDataSets() },
    url: `http://127.0.0.1:${port}`,
  });

  globalThis.stopSharedInstance = async () => {
    await instance.stop();
    const { stderr } = await instance.ended;
    rmSync(folder, { recursive: true, force: true });
    if (stderr.includes('Error while'))
      throw new Error(`The service logged faults of its own:\n${stderr}`);
  };
}
