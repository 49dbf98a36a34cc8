import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { newInstallation, ownerConnection } from '../harness/database';
import { freePort, launch, ROOT, run } from '../harness/processes';
import { scratchFile, scratchFolder, sharedSettings } from '../harness/shared';
import { outcomeOf, TapClient, textOf } from '../harness/tap-client';

const owner = ownerConnection();

async function npm(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = await run('npm', [...args, '--prefer-offline', '--no-audit'], {
    cwd,
    // The clone that npm makes of a git URL need not compile again what this checkout has just compiled.
    env: { TURBO_CACHE_DIR: join(ROOT, '.turbo/cache') },
  });
  expect(status === 0 || stderr).toBe(true);
  return stdout.trim().split('\n').at(-1) ?? '';
}

async function tarball() {
  const folder = scratchFolder();
  return ['--ignore-scripts', join(folder, await npm(ROOT, 'pack', '--pack-destination', folder))];
}

const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** The version of each library in a folder's node_modules, by its path. */
function versionsIn(folder: string) {
  const manifests = readdirSync(join(folder, 'node_modules'), { recursive: true, encoding: 'utf8' })
    .map((path) => `node_modules/${path}`)
    .filter((path) => /^(node_modules\/(@[^/]+\/)?[^/@]+\/)+package\.json$/.test(path));
  return Object.fromEntries(
    manifests.map((path) => [dirname(path), readJson(folder, path).version]),
  );
}

function expectLockedVersions(installed: string) {
  const almagest = join(installed, 'node_modules/almagest');
  const lockfile = readFileSync(join(almagest, 'dist/package-lock.json'), 'utf8');
  expect(lockfile).not.toMatch(/"resolved": "\w+:/);
  const { packages } = JSON.parse(lockfile);
  const versions = versionsIn(almagest);
  expect(versions).toEqual(
    Object.fromEntries(Object.keys(versions).map((path) => [path, packages[path]?.version])),
  );
  for (const name of Object.keys(packages[''].dependencies))
    expect(Object.keys(versions)).toContain(`node_modules/${name}`);
  // A library that npm chose for itself would be beside the package.
  const isInPackage = (path: string) => `${path}/`.startsWith('node_modules/almagest/');
  expect(Object.keys(versionsIn(installed)).filter((path) => !isInPackage(path))).toEqual([]);
}

/** Each link of the package's pages that leads to no file in the package. */
function brokenLinksIn(almagest: string) {
  const pages = ['README.md', ...readdirSync(join(almagest, 'docs')).map((name) => `docs/${name}`)];
  return pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      [...readFileSync(join(almagest, page), 'utf8').matchAll(/\]\((?!\w+:)([^)#\s]+)[^)]*\)/g)]
        .filter(([, target]) => !existsSync(join(almagest, dirname(page), target)))
        .map(([, target]) => `${page}: ${target}`),
    );
}

async function expectDocsAndInfra(almagest: string) {
  expect(brokenLinksIn(almagest)).toEqual([]);
  // package.json names these one by one, so that a .env with passwords is never packed.
  const tracked = (await run('git', ['ls-files', 'infra', 'schema'])).stdout.trim().split('\n');
  expect(tracked.filter((path) => !existsSync(join(almagest, path)))).toEqual([]);
}

/** Takes the Dockerfile's step from an installed package, and gives the command that the image would have. */
async function asInImage(almagest: string) {
  const target = join(scratchFolder(), 'opt');
  const script = join(almagest, 'infra/install-in-image.sh');
  expect(await run('sh', [script, almagest, target])).toMatchObject({ status: 0, stderr: '' });
  return join(target, 'node_modules/.bin/almagest');
}

// From git, it is the last commit that is installed.
it.each([
  ['a git URL', async () => [`git+file://${ROOT}`]],
  ['the tarball', tarball],
])(
  'installed from %s, it has the locked libraries, and serves TAP and the portal from any folder',
  async (_, source) => {
    const [installed, cwd] = [scratchFolder(), scratchFolder()];
    await npm(installed, 'install', '--prefix', '.', ...(await source()));
    expectLockedVersions(installed);
    const folder = join(installed, 'node_modules/almagest');
    await expectDocsAndInfra(folder);
    const almagest = join(installed, 'node_modules/.bin/almagest');
    const PORT = String(await freePort());
    const env = { ...(await newInstallation(owner)), REDIS_URL: sharedSettings().REDIS_URL, PORT };
    const instance = launch(almagest, ['start'], { cwd, env });
    try {
      await instance.prints('Almagest is running');
      const tap = new TapClient(`http://127.0.0.1:${PORT}/tap`);
      const job = await tap.submit({
        query: 'select top 1 name from hipparcos order by vmag',
        format: 'csv',
        phase: 'RUN',
      });
      expect(await outcomeOf(job)).toBe('COMPLETED');
      expect(await textOf(`${job}/results/result`)).toBe('name\r\nSirius\r\n');

      const script =
        /src="(\/_next\/[^"]+)"/.exec(await textOf(new URL('/search', tap.url).href))?.[1] ??
        'none';
      expect((await fetch(new URL(script, tap.url))).headers.get('content-type')).toContain(
        'javascript',
      );
      // Its reader runs in a thread, which is found by a path.
      const parquet = scratchFile(
        'm.parquet',
        await tap.bytes({ query: 'select * from messier', format: 'parquet' }),
      );
      expect(
        (await run(almagest, ['ingest', parquet, '--table', 'again'], { cwd, env })).stdout,
      ).toContain('110 rows');
      const command = source === tarball ? await asInImage(folder) : almagest;
      expect(await run(command, ['backup', scratchFolder()], { cwd, env })).toMatchObject({
        status: 0,
        stderr: '',
      });
    } finally {
      await instance.stop();
    }
  },
  900_000,
);
