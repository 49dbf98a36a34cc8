import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { run } from '../e2e/harness/processes';

/** Runs the check in a checkout that has only these files. */
async function check(sources: Record<string, string>) {
  const cwd = mkdtempSync(join(tmpdir(), 'almagest-imports-'));
  const files = {
    'apps/api/package.json': '{ "name": "@almagest/api" }',
    'packages/archive/package.json': '{ "name": "@almagest/archive" }',
    ...sources,
  };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  return run('node', [join(__dirname, 'check-imports.mjs')], { cwd }).finally(() =>
    rmSync(cwd, { recursive: true }),
  );
}

it('passes imports that run one way, whatever tests import', async () => {
  expect(
    await check({
      'apps/api/src/index.ts': "import '@almagest/archive';",
      'packages/archive/src/jobs/job.ts': "import '../config/config';",
      'packages/archive/src/config/config.ts': "import 'node:fs';",
      'packages/archive/src/config/config.test.ts': "import '../jobs/job'; import '@almagest/api';",
    }),
  ).toEqual({ status: 0, stdout: 'All 2 imports run one way.\n', stderr: '' });
});

describe('among planted faults', () => {
  let ended: Awaited<ReturnType<typeof check>>;
  beforeAll(async () => {
    ended = await check({
      'apps/api/src/index.ts': "import '@almagest/archive';",
      'packages/archive/src/index.ts': "export const load = () => import('@almagest/api');",

      'apps/api/src/tap/reply.ts': "import '../uws/job';",
      'apps/api/src/tap/query.ts': '',
      'apps/api/src/uws/job.ts': '',
      'apps/api/src/uws/run.ts': "export * from '../tap/query';",

      'apps/api/src/sia/a.ts': "import type { B } from './b'; export type A = B[];",
      'apps/api/src/sia/b.tsx': "export type B = import('./a').A[];",

      'apps/api/src/http/limits.ts': "import './body/size.js';",
      'apps/api/src/http/body/size.ts': '',
      'apps/api/src/http/body/read.ts': "import '../limits';",

      'packages/archive/src/database/open.ts': "import '../storage/store';",
      'packages/archive/src/storage/store.ts': "import '../query/engine';",
      'packages/archive/src/query/engine.ts': '',
    });
  });

  it.each([
    [
      'a cycle between packages',
      'Import cycle between packages: apps/api -> packages/archive -> apps/api',
      'apps/api/src/index.ts imports packages/archive',
      'packages/archive/src/index.ts imports apps/api',
    ],
    [
      'a cycle between folders whose files form none',
      'Import cycle in apps/api/src: tap -> uws -> tap',
      'apps/api/src/tap/reply.ts imports apps/api/src/uws/job.ts',
      'apps/api/src/uws/run.ts imports apps/api/src/tap/query.ts',
    ],
    [
      'a cycle of types alone',
      'Import cycle in apps/api/src/sia: a.ts -> b.tsx -> a.ts',
      'apps/api/src/sia/a.ts imports apps/api/src/sia/b.tsx',
      'apps/api/src/sia/b.tsx imports apps/api/src/sia/a.ts',
    ],
    [
      'a cycle between a file and a nested folder',
      'Import cycle in apps/api/src/http: body -> limits.ts -> body',
      'apps/api/src/http/body/read.ts imports apps/api/src/http/limits.ts',
      'apps/api/src/http/limits.ts imports apps/api/src/http/body/size.ts',
    ],
    [
      'a layer that reaches a higher one',
      "Import against the archive's layers (config < database < catalog < access < query < files, jobs): database -> storage -> query",
      'packages/archive/src/database/open.ts imports packages/archive/src/storage/store.ts',
      'packages/archive/src/storage/store.ts imports packages/archive/src/query/engine.ts',
    ],
  ])('it fails on %s, and names the imports', (_, ...lines) => {
    expect(ended.status).toBe(1);
    expect(ended.stderr.trim().split('\n\n')).toContain(lines.join('\n  '));
  });
});
