import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { extraProcesses, newInstallation, ownerConnection } from './harness/database';
import { sqlIn } from './harness/owner-sql';
import { ALMAGEST, run } from './harness/processes';

const owner = ownerConnection();
const processes = extraProcesses();

async function almagest(env: NodeJS.ProcessEnv, ...args: string[]) {
  const { status, stdout, stderr } = await run('node', [ALMAGEST, ...args], { env });
  expect(status === 0 || stderr).toBe(true);
  return stdout;
}

async function tablesIn(env: NodeJS.ProcessEnv) {
  const rows = await sqlIn(
    env,
    "SELECT table_name FROM tap_schema.tables WHERE schema_name <> 'TAP_SCHEMA' ORDER BY 1",
  );
  return rows.map((row) => row.table_name);
}

// `sample --if-new` decides as `start` does, and needs no servers.
it.each([
  ['has had a table', 'CREATE SCHEMA archive'],
  ['has a site', `UPDATE almagest.site SET entries = '{"name": "Ours"}'`],
  [
    'was served by an earlier version',
    "INSERT INTO almagest.facts VALUES ('installation', 'abcd1234')",
  ],
])('an archive that %s gets no sample by itself', async (_, sql) => {
  const env = await newInstallation(owner);
  await sqlIn(env, sql);
  expect(await almagest(env, 'sample', '--if-new')).toContain('not new');
  expect(await tablesIn(env)).toEqual([]);
});

it("says what it adds to ObsCore, is completed after an interruption, and goes without touching the operator's tables", async () => {
  const env = await newInstallation(owner);
  const [said, tap] = await Promise.all([
    almagest(env, 'sample', '--rows', '100'),
    processes.api(env),
  ]);
  const [inObscore] = await tap.column('select count(*) from ivoa.obscore');
  expect(said).toContain(`puts ${inObscore} synthetic public rows into ivoa.obscore`);

  await sqlIn(
    env,
    `DROP TABLE archive.messier; DELETE FROM tap_schema.tables WHERE table_name = 'messier';
     INSERT INTO almagest.facts VALUES ('sample', 'loading')`,
  );
  expect((await almagest(env, 'sample', '--if-new')).match(/^Loaded \w+/gm)).toEqual([
    'Loaded messier',
  ]);

  await sqlIn(
    env,
    "UPDATE tap_schema.tables SET description = 'Ours' WHERE table_name = 'messier'",
  );
  expect(await almagest(env, 'sample', '--remove')).toContain('koa_nirc2, hipparcos.');
  expect(await tablesIn(env)).toEqual(['messier']);
  expect(existsSync(join(env.ALMAGEST_HOME, 'sample'))).toBe(false);
});
