import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client, escapeLiteral } from 'pg';
import { newInstallation } from '../harness/database';
import { postgresTool } from '../harness/postgres-tools';
import { scratchFile, scratchFolder, shared } from '../harness/shared';
import { PLACEHOLDERS, type Release } from './fixture';

/** Jobs and sessions expire, so their times are moved as if the release had stopped an hour ago. */
async function bringTimesForward(connectionString: string, recordedAt: string) {
  const client = new Client({ connectionString });
  await client.connect();
  try {
    const { rows } = await client.query(`
      SELECT table_name, column_name FROM information_schema.columns
      WHERE table_schema = 'almagest' AND data_type = 'timestamp with time zone'`);
    const seconds = (Date.now() - Date.parse(recordedAt)) / 1000 - 3600;
    for (const { table_name: table, column_name: column } of rows)
      await client.query(
        `UPDATE almagest.${table} SET ${column} = ${column} + make_interval(secs => $1)`,
        [seconds],
      );
  } finally {
    await client.end();
  }
}

/** Makes an installation that is as the release left it. No code of today has opened it yet. */
export async function restore(owner: Client, fixture: string, release: Release) {
  const env = await newInstallation(owner);
  const folder = scratchFolder();
  cpSync(fixture, folder, { recursive: true });
  cpSync(join(fixture, 'store'), join(env.ALMAGEST_HOME, 'store'), { recursive: true });

  const role = `${new URL(env.DATABASE_URL).pathname.slice(1)}_reader`;
  await owner.query(
    `CREATE ROLE ${role} LOGIN PASSWORD ${escapeLiteral(release.readerPasswordHash)}`,
  );
  const dump = readFileSync(join(fixture, 'database.sql'), 'utf8')
    .replaceAll(PLACEHOLDERS.folder, folder)
    .replaceAll(PLACEHOLDERS.readerRole, role);
  const psql = postgresTool(shared.home, 'psql', [
    '--no-psqlrc',
    '--set=ON_ERROR_STOP=1',
    `--file=${scratchFile('database.sql', dump)}`,
    env.DATABASE_URL,
  ]);
  expect(await psql.ended).toMatchObject({ status: 0, stderr: '' });
  await bringTimesForward(env.DATABASE_URL, release.recordedAt);
  return { env, folder };
}
