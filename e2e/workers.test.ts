import { setTimeout as sleep } from 'node:timers/promises';
import { extraProcesses, newInstallation, ownerConnection } from './harness/database';
import { ALMAGEST, run } from './harness/processes';
import { scratchFile, sharedSettings } from './harness/shared';
import { outcomeOf, phaseOf, textOf } from './harness/tap-client';

const owner = ownerConnection();
const processes = extraProcesses();

it('keeps a job QUEUED while no worker runs, and completes it when one starts', async () => {
  const settings = await newInstallation(owner);
  const tap = await processes.api(settings);
  const job = await tap.submit({
    query: 'select count(*) as n from tap_schema.tables',
    format: 'csv',
    phase: 'RUN',
  });
  await sleep(1500);
  expect(await phaseOf(job)).toBe('QUEUED');

  await processes.worker(settings);
  expect(await outcomeOf(job)).toBe('COMPLETED');
  expect(await textOf(`${job}/results/result`)).toBe('n\r\n5\r\n');
});

it('runs a job that was accepted while Redis was out of reach', async () => {
  const settings = await newInstallation(owner);
  const wrongPassword = sharedSettings().REDIS_URL.replace('@', 'x@');
  const [tap] = await Promise.all([
    processes.api({ ...settings, REDIS_URL: wrongPassword }),
    processes.worker(settings),
  ]);
  expect(
    await outcomeOf(await tap.submit({ query: 'select * from tap_schema.keys', phase: 'RUN' })),
  ).toBe('COMPLETED');
});

it('loads a sample of any size, but not over a table of the same name', async () => {
  const env = await newInstallation(owner);
  const almagest = (...args: string[]) => run('node', [ALMAGEST, ...args], { env });
  // 24 proprietary frames come on top.
  expect((await almagest('sample', '--rows', '777')).stdout).toContain(
    'koa_nirc2: 801 rows, 312 columns',
  );

  await almagest('ingest', scratchFile('own.csv', 'a\n1\n'), '--table', 'messier', '--replace');
  expect(await almagest('sample')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('messier holds your own data'),
  });
});
