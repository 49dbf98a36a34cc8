import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extraProcesses, newInstallation, ownerConnection } from '../harness/database';
import { mockServer } from '../harness/http';
import { ALMAGEST, run } from '../harness/processes';
import { almagest, scratchFile, scratchFolder, shared, tap } from '../harness/shared';
import { mockNexsci } from './mirror-nexsci';

const owner = ownerConnection();
const processes = extraProcesses();
const service = mockNexsci([
  { name: 'koaid', type: 'char' },
  { name: 'date_obs', type: 'time' },
  { name: 'filehand', type: 'char' },
]);
service.rows = [
  { koaid: 'N2.1', date_obs: '2014-09-06 00:00:00', filehand: '/koadata9/a b&c.fits' },
  { koaid: 'N2.2', date_obs: '2999-09-06 00:00:00', filehand: '/koadata9/late.fits' },
];

const archive = mockServer((request, response) =>
  response.end(`file ${new URL(request.url ?? '', 'http://host').searchParams.get('filehand')}`),
);
const links = () => [
  '--files-url',
  `http://${archive.host}/cgi-bin/getKOA/nph-getKOA?filehand={path}`,
];

it('inherits nothing from the sample', async () => {
  const env = await newInstallation(owner);
  const command = (...args: string[]) => run('node', [ALMAGEST, ...args], { env });
  await command('sample', '--rows', '10');
  const stated =
    'examples: [{name: Synthetic frames, query: SELECT koaid FROM koa_nirc2}]\nlicence: {name: Synthetic}';
  expect(
    await command('publish', 'koa_nirc2', '--descriptor', scratchFile('stated.yaml', stated)),
  ).toMatchObject({ status: 0 });

  const { stdout } = await command(
    'mirror',
    service.url(),
    'frames',
    '--table',
    'koa_nirc2',
    '--replace',
  );
  for (const feature of ['files', 'embargo', 'obscore', 'licence', 'calibrations', 'products'])
    expect(stdout).toContain(`The sample's entry "${feature}"`);
  expect(stdout).not.toContain('Kept from');
  expect((await command('sample', '--remove')).stdout).not.toMatch(/koa_nirc2\b/);
  const copy = await processes.api(env);
  expect(await copy.column('select koaid from koa_nirc2 order by koaid')).toEqual(['N2.1', 'N2.2']);
  for (const page of ['tables', 'examples']) {
    const text = await (await fetch(`${copy.url}/${page}`)).text();
    expect(text).toContain('koa_nirc2');
    expect(text).not.toMatch(/synthetic/i);
  }
});

describe("over an operator's own table", () => {
  const mirror = (...options: string[]) =>
    almagest('mirror', service.url(), 'frames', '--table', 'own_frames', '--replace', ...options);
  const download = (path: string) =>
    fetch(`${shared.url}/files/own_frames${path.split('/').map(encodeURIComponent).join('/')}`);

  it('keeps the embargo and what was stated, but not the folder of files', async () => {
    const rows = scratchFile('own.csv', 'koaid,date_obs,filehand\nA,2014-01-01,a.fits\n');
    const root = scratchFolder();
    mkdirSync(join(root, 'koadata9'));
    writeFileSync(join(root, 'koadata9/a b&c.fits'), 'ours');
    const stated = `description: Our frames\nfiles: {root: ${root}}\nembargo: {date: date_obs, months: 18}`;
    await almagest(
      'ingest',
      rows,
      '--table',
      'own_frames',
      '--descriptor',
      scratchFile('own.yaml', stated),
    );
    expect((await mirror()).stdout).toMatch(
      /The earlier table's entry "files" \(filehand, in .*\) was dropped[^]*Kept from the earlier table: embargo\./,
    );
    expect((await download('/koadata9/a b&c.fits')).status).toBe(404);
    expect(await tap.column('select koaid from own_frames')).toEqual(['N2.1']);
    expect(
      await tap.column("select description from tap_schema.tables where table_name = 'own_frames'"),
    ).toEqual(['Our frames']);
  });

  it('links its files to the original archive, and keeps that when it is copied again', async () => {
    expect(await mirror(...links())).toMatchObject({ status: 0 });
    expect((await mirror()).stdout).toContain('Kept from the earlier table: files, embargo.');
    expect(await (await download('/koadata9/a b&c.fits')).text()).toBe('file /koadata9/a b&c.fits');
    expect((await download('/koadata9/late.fits')).status).toBe(404);
    expect(archive.requests).toHaveLength(1);
  });

  it('refuses a bad link before it fetches anything', async () => {
    expect(await mirror('--files-url', 'https://archive.example/get')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('{path}'),
    });
    expect(service.answered).toEqual([]);
  });
});
