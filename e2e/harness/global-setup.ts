import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serveUnderSubPath } from './nginx';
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
  const { environment } = JSON.parse(readFileSync(join(home, 'instance.json'), 'utf8'));
  const subPath = paths.nginx
    ? await serveUnderSubPath(paths.nginx, folder, environment).catch(async (error) => {
        await instance.stop();
        throw error;
      })
    : undefined;
  process.env.ALMAGEST_E2E = JSON.stringify({
    folder,
    home,
    paths,
    missing: { ...missing, ...missingDataSets() },
    url: `http://127.0.0.1:${port}`,
    subPath,
  });

  globalThis.stopSharedInstance = async () => {
    const subPathLog = (await subPath?.stop()) ?? '';
    await instance.stop();
    const stderr = (await instance.ended).stderr + subPathLog;
    rmSync(folder, { recursive: true, force: true });
    if (stderr.includes('Error while'))
      throw new Error(`The service logged faults of its own:\n${stderr}`);
  };
}
