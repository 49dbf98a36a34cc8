import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { extraProcesses, newInstallation, ownerConnection } from '../harness/database';
import { sqlIn } from '../harness/owner-sql';
import { postgresTool } from '../harness/postgres-tools';
import { ALMAGEST, run } from '../harness/processes';
import { scratchFile, scratchFolder, shared } from '../harness/shared';
import { outcomeOf, textOf } from '../harness/tap-client';
import { basic } from '../harness/users';

const owner = ownerConnection();
const processes = extraProcesses();

async function runTool(name: string, ...args: string[]) {
  expect(await postgresTool(shared.home, name, args).ended).toMatchObject({
    status: 0,
    stderr: '',
  });
}

it('a restored backup has the tables, embargoes, accounts, jobs and results', async () => {
  const [env, restored] = [await newInstallation(owner), await newInstallation(owner)];
  const almagest = (...args: string[]) =>
    run('node', [ALMAGEST, ...args], { env, input: 'a long password' });
  const rows = scratchFile(
    'log.csv',
    'id,ra,dec,day,months,program\n1,10,20,2001-01-01,0,A\n2,10,20,2001-01-01,9000,A\n',
  );
  await almagest(
    'ingest',
    rows,
    '--table',
    'frames',
    '--descriptor',
    scratchFile('log.yaml', 'embargo: {date: day, months: months, program: program}'),
  );
  await almagest('user', 'add', 'member');
  await almagest('user', 'grant', 'member', 'A');
  const query = 'select id from frames where distance(ra, dec, 10, 20) < 1 order by id';
  const [before, worker] = await Promise.all([processes.api(env), processes.worker(env)]);
  const done = await before.submit({ query, format: 'csv', phase: 'RUN' });
  await outcomeOf(done);
  await worker.stop();
  const waiting = await before.submit({ query, format: 'csv', phase: 'RUN' });

  const dump = join(scratchFolder(), 'almagest.dump');
  await runTool('pg_dump', '--format=custom', `--file=${dump}`, env.DATABASE_URL);
  await runTool('pg_restore', '--no-owner', '--no-acl', `--dbname=${restored.DATABASE_URL}`, dump);
  cpSync(join(env.ALMAGEST_HOME, 'store'), join(restored.ALMAGEST_HOME, 'store'), {
    recursive: true,
  });

  const [after] = await Promise.all([processes.api(restored), processes.worker(restored)]);
  expect(await after.column(query)).toEqual([1]);
  expect(
    await (
      await fetch(`${after.url}/sync?format=csv&query=${query}`, {
        headers: basic('member', 'a long password'),
      })
    ).text(),
  ).toBe('id\r\n1\r\n2\r\n');
  for (const job of [done, waiting].map((url) => url.replace(before.url, after.url))) {
    expect(await outcomeOf(job)).toBe('COMPLETED');
    expect(await textOf(`${job}/results/result`)).toBe('id\r\n1\r\n');
  }

  await sqlIn(
    env,
    "INSERT INTO almagest.migrations (timestamp, name) VALUES (9999999999999, 'Later')",
  );
  expect(await almagest('tables')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('later version of Almagest'),
  });
});
