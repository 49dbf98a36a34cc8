// `npm run record-release -- COMMIT` builds that commit, uses it as an operator and users would,
// and saves what it stored as a fixture for stored-data.test.ts.
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { Client } from 'pg';
import { postgresTool } from '../harness/postgres-tools';
import { freePort, launch, ROOT, run } from '../harness/processes';
import { migrationHashes, PLACEHOLDERS, RELEASES, type Release } from './fixture';
import { INPUTS } from './inputs';
import { keepArchive } from './keep-archive';
import { addUsers, loadTables, runJobs } from './use-release';

async function outputOf(ended: ReturnType<typeof run>) {
  const { status, stdout, stderr } = await ended;
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

async function build(commit: string, checkout: string) {
  await outputOf(run('git', ['clone', '--quiet', '--no-checkout', ROOT, checkout]));
  await outputOf(run('git', ['checkout', '--quiet', commit], { cwd: checkout }));
  await outputOf(run('npm', ['run', 'build'], { cwd: checkout }));
}

async function readerRole(connectionString: string) {
  const client = new Client({ connectionString });
  await client.connect();
  const { rows } = await client
    .query(
      `SELECT rolname AS name, rolpassword AS "passwordHash" FROM pg_authid
       WHERE rolname = current_database() || '_reader'`,
    )
    .finally(() => client.end());
  return rows[0] as { name: string; passwordHash: string };
}

/** Fills `folder` with the release's inputs, its database, its store and `release.json`. */
async function record(commit: string, checkout: string, home: string, folder: string) {
  const command = join(checkout, 'bin/almagest.js');
  const PORT = String(await freePort());
  const instance = launch('node', [command, 'start', '--no-sample', '--workers', '0'], {
    env: { ALMAGEST_HOME: home, PORT, PUBLIC_URL: 'https://archive.example' },
  });
  try {
    await instance.prints('Almagest is running');
    const env = JSON.parse(readFileSync(join(home, 'instance.json'), 'utf8')).environment;
    const running = { command, folder, env, url: `http://127.0.0.1:${PORT}` };
    await loadTables(running);
    const { apiToken, session } = await addUsers(running);
    const kept = await keepArchive(running);
    const { jobIds, visitor } = await runJobs(running, apiToken);

    const reader = await readerRole(env.DATABASE_URL);
    const dump = await outputOf(
      postgresTool(home, 'pg_dump', ['--no-owner', env.DATABASE_URL]).ended,
    );
    writeFileSync(
      join(folder, 'database.sql'),
      dump
        .replaceAll(folder, PLACEHOLDERS.folder)
        .replaceAll(reader.name, PLACEHOLDERS.readerRole)
        // Only the latest releases of psql know these two commands.
        .replace(/^\\(un)?restrict .*\n/gm, ''),
    );
    cpSync(join(home, 'store'), join(folder, 'store'), { recursive: true });
    const release: Release = {
      commit,
      recordedAt: new Date().toISOString(),
      migrations: migrationHashes(checkout),
      readerPasswordHash: reader.passwordHash,
      apiToken,
      cookies: { session, visitor },
      jobIds,
      inputs: INPUTS,
      kept,
    };
    writeFileSync(join(folder, 'release.json'), `${JSON.stringify(release, null, 2)}\n`);
  } finally {
    await instance.stop();
  }
}

async function main(revision?: string) {
  if (!revision) throw new Error('Name the release, as in: npm run record-release -- HEAD');
  const found = await run('git', ['rev-parse', '--verify', '--quiet', `${revision}^{commit}`]);
  if (found.status !== 0) throw new Error(`This repository has no commit "${revision}".`);
  const commit = found.stdout.trim();
  const fixture = join(RELEASES, commit.slice(0, 7));
  if (existsSync(fixture))
    throw new Error(`${relative(ROOT, fixture)} exists. Delete it to record it again.`);

  const temporary = realpathSync(mkdtempSync(join(tmpdir(), 'almagest-release-')));
  const [checkout, home, folder] = ['checkout', 'home', 'fixture'].map((name) =>
    join(temporary, name),
  );
  try {
    console.log(`Building ${commit}…`);
    await build(commit, checkout);
    console.log('Loading tables, adding users and running jobs…');
    mkdirSync(folder);
    await record(commit, checkout, home, folder);
    cpSync(folder, fixture, { recursive: true });
    console.log(`Recorded ${relative(ROOT, fixture)}. Commit it.`);
  } finally {
    rmSync(temporary, { recursive: true, force: true });
  }
}

main(process.argv[2]).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
