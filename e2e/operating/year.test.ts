// One archive's year, by commands alone. After each step, what an anonymous user and a PI can see and
// download is compared with a list that is written out here. All frames are synthetic.
import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { image } from '../../packages/ingest/test/frames';
import { extraProcesses, newInstallation, ownerConnection } from '../harness/database';
import { ALMAGEST, freePort, launch, run, until } from '../harness/processes';
import { scratchFolder, sharedSettings } from '../harness/shared';
import { post } from '../harness/tap-client';
import { basic } from '../harness/users';

const owner = ownerConnection();
const processes = extraProcesses();
const folder = scratchFolder();
const PASSWORD = 'a long enough password';
const PI = basic('pi', PASSWORD);

let settings: NodeJS.ProcessEnv = { ALMAGEST_HOME: join(folder, 'home') };
let service: ReturnType<typeof launch> | undefined;
let url: string;
let raw = join(folder, 'raw');
afterAll(() => service?.stop());

function attempt(args: string[], input?: string) {
  return run('node', [ALMAGEST, ...args], { cwd: folder, env: settings, input });
}

async function almagest(...args: string[]) {
  const ended = await attempt(args);
  expect(ended).toMatchObject({ status: 0, stderr: '' });
  return ended.stdout;
}

async function start(...options: string[]) {
  const port = await freePort();
  service = launch('node', [ALMAGEST, 'start', ...options], {
    cwd: folder,
    env: { ...settings, PORT: String(port) },
  });
  await service.prints('Almagest is running');
  url = `http://127.0.0.1:${port}`;
}

/** The 15th, which every month has. */
function monthsFromNow(months: number) {
  const now = new Date();
  return new Date(Date.UTC(now.getUTCFullYear(), now.getUTCMonth() + months, 15))
    .toISOString()
    .slice(0, 10);
}

/** The bytes of each frame that was ever delivered, by its path below the folder. */
const delivered = new Map<string, Buffer>();

function deliver(
  path: string,
  age: number | undefined,
  program: string,
  { type = 'object', object = 'M 1' } = {},
) {
  const date = age === undefined ? '' : `DATE-OBS = '${monthsFromNow(-age)}T10:00:00'`;
  const bytes = image(
    `${date} | PROGID = '${program}' | IMAGETYP = '${type}' | OBJECT = '${object}' | RA = 83.6 | DEC = 22.0`,
  );
  mkdirSync(dirname(join(raw, path)), { recursive: true });
  writeFileSync(join(raw, path), bytes);
  delivered.set(path, bytes);
}

function writeArchiveFile({ source = 'raw', description = 'Synthetic frames of the camrea' } = {}) {
  writeFileSync(
    join(folder, 'archive.yaml'),
    `site:
  name: A synthetic observatory
  licence: {name: CC-BY-4.0}
tables:
  frames:
    source: ${source}
    headers: true
    description: ${description}
    embargo: {date: utdatetime, months: 12, program: progid, public: imagetyp <> 'object'}
    obscore: {calib_level: 1, dataproduct_type: "'image'"}
    foreign_keys: {columns: progid, table: programs}
  programs:
    source: programs.csv
`,
  );
}

const apply = (...options: string[]) => almagest('apply', 'archive.yaml', ...options);

async function rows(query: string, headers = {}): Promise<string[][]> {
  const response = await post(`${url}/tap/sync`, { query, format: 'csv' }, headers);
  const text = await response.text();
  if (!response.ok) throw new Error(text);
  return parse(text).slice(1);
}

async function viewOf(headers: Record<string, string>) {
  const downloads = [];
  for (const [path, bytes] of delivered) {
    const response = await fetch(`${url}/files/frames/${path}`, { headers });
    if (bytes.equals(Buffer.from(await response.arrayBuffer()))) downloads.push(path);
    else expect([path, response.status]).toEqual([path, 404]);
  }
  return {
    table: (await rows('select filehand from frames order by 1', headers)).flat(),
    obscore: (await rows('select obs_id from ivoa.obscore order by 1', headers)).flat(),
    downloads: downloads.sort(),
  };
}

/** The PI sees what everybody sees, and `own`. */
async function expectViews(open: string, own: string) {
  const everywhere = (names: string) => {
    const paths = names
      .trim()
      .split(' ')
      .map((name) => `${name}.fits`)
      .sort();
    return { table: paths, obscore: paths, downloads: paths };
  };
  expect(await viewOf({})).toEqual(everywhere(open));
  expect(await viewOf(PI)).toEqual(everywhere(`${open} ${own}`));
}

async function addPi() {
  expect(await attempt(['user', 'add', 'pi'], `${PASSWORD}\n`)).toMatchObject({ status: 0 });
  await almagest('user', 'grant', 'pi', 'P1', '--pi');
}

const description = async () =>
  (await rows("select description from tap_schema.tables where table_name = 'frames'"))[0][0];

it('starts in an empty folder, and waits for its first frame', async () => {
  await start('--no-sample');
  mkdirSync(raw);
  writeFileSync(join(folder, 'programs.csv'), 'id,title\nP1,Crabs\nP2,More crabs\n');
  writeArchiveFile();
  expect(await apply()).toMatch(/frames: unchanged\n.*no files yet[^]*programs: made/);
});

it('publishes the first night', async () => {
  deliver('n1/old.fits', 14, 'P1');
  deliver('n1/other.fits', 14, 'P2');
  expect(await apply('--dry-run')).toContain('frames: would be made\n  2 rows');
  await expect(rows('select * from frames')).rejects.toThrow('Unknown table');
  expect(await apply()).toContain('Hidden: 0 rows');
  await addPi();
  await expectViews('n1/old n1/other', '');
});

it('adds later nights, and holds back their science frames', async () => {
  deliver('n2/a.fits', 6, 'P1');
  deliver('n2/b.fits', 6, 'P1');
  deliver('n2/flat.fits', 6, 'P2', { type: 'flat' });
  expect(await apply()).toContain('3 rows added and 0 replaced; it has 5 rows');
  await expectViews('n1/old n1/other n2/flat', 'n2/a n2/b');

  deliver('n3/a.fits', 1, 'P2');
  deliver('n3/undated.fits', undefined, 'P1');
  expect(await apply()).toContain('Hidden: 4 rows, 1 of them for ever.');
  await expectViews('n1/old n1/other n2/flat', 'n2/a n2/b n3/undated');
  expect(await apply()).toBe('frames: unchanged\nprograms: unchanged\n');
  // A frame has two blocks of 2,880 bytes.
  expect(
    await rows(
      "select obs_id, obs_release_date, access_estsize from ivoa.obscore where obs_id in ('n2/a.fits', 'n2/flat.fits') order by 1",
      PI,
    ),
  ).toEqual([
    ['n2/a.fits', `${monthsFromNow(6)}T00:00:00`, '6'],
    ['n2/flat.fits', `${monthsFromNow(-6)}T00:00:00`, '6'],
  ]);
});

it('takes a frame that is delivered again', async () => {
  deliver('n2/a.fits', 6, 'P1', { object: 'Crab' });
  expect(await apply()).toContain('0 rows added and 1 replaced');
  expect(await rows("select filehand from frames where object = 'Crab'", PI)).toEqual([
    ['n2/a.fits'],
  ]);
  await expectViews('n1/old n1/other n2/flat', 'n2/a n2/b n3/undated');
});

it('withdraws a frame, which no night brings back, and reinstates another', async () => {
  await almagest(
    'withdraw',
    'frames',
    'raw/n2/b.fits',
    'other.fits',
    '--reason',
    'The dome was shut',
  );
  await expectViews('n1/old n2/flat', 'n2/a n3/undated');
  deliver('n2/b.fits', 6, 'P1', { object: 'Dome' });
  await apply();
  await expectViews('n1/old n2/flat', 'n2/a n3/undated');
  await almagest('reinstate', 'frames', 'n1/other.fits');
  await expectViews('n1/old n1/other n2/flat', 'n2/a n3/undated');
});

it('extends a period, which no night undoes', async () => {
  expect(
    await almagest(
      'embargo',
      'set',
      'frames',
      '--program',
      'P1',
      '--until',
      monthsFromNow(24),
      '--by',
      'the director',
    ),
  ).toContain('Of 3 rows, 3 hidden now, and 2 before.');
  await expectViews('n1/other n2/flat', 'n1/old n2/a n3/undated');
  deliver('n1/old.fits', 14, 'P1', { object: 'Crab' });
  await apply();
  await expectViews('n1/other n2/flat', 'n1/old n2/a n3/undated');
});

it('releases a program and a single frame early', async () => {
  await almagest(
    'embargo',
    'set',
    'frames',
    '--program',
    'P2',
    '--file',
    'n2/a.fits',
    '--until',
    'today',
  );
  await expectViews('n1/other n2/flat n2/a n3/a', 'n1/old n3/undated');
  const list = await almagest('embargo', 'list');
  expect(list).toMatch(new RegExp(`^P1 +2 +${monthsFromNow(24)} +${monthsFromNow(24)} +0$`, 'm'));
  expect(list).toMatch(/^\d{4}-\d\d-\d\d \d\d:\d\d +the director +program P1 +public from/m);
  expect(list).toMatch(/file n2\/b.fits +withdrawn +The dome was shut/);
});

const OPEN = 'n1/other n2/flat n2/a n3/a';
const OWN = 'n1/old n3/undated';

it('mends a typo without loading anything', async () => {
  writeArchiveFile({ description: 'Synthetic frames of the camera' });
  expect(await apply()).toBe(
    'frames: changed\n  description: "Synthetic frames of the camrea" → "Synthetic frames of the camera"\n' +
      '  Note: Hidden: 2 rows, 0 of them for ever. Public before their period ends: 3 rows.\n  Note: Withdrawn: 1 file. "almagest embargo list frames" names them.\nprograms: unchanged\n',
  );
  expect(await description()).toBe('Synthetic frames of the camera');
  await expectViews(OPEN, OWN);
});

it('changes nothing for a file with a mistake', async () => {
  const text = readFileSync(join(folder, 'archive.yaml'), 'utf8');
  writeFileSync(
    join(folder, 'wrong.yaml'),
    `${text.replace('camera', 'telescope')}    principal: [titel]\n`,
  );
  expect(await attempt(['apply', 'wrong.yaml'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /^wrong.yaml, line 14: .*"titel".*Its columns are id, title.\nNothing was changed/,
    ),
  });
  expect(await description()).toBe('Synthetic frames of the camera');
});

it('follows its folder to another disk, with the same addresses', async () => {
  const moved = join(folder, 'disk2/camera');
  cpSync(raw, moved, { recursive: true });
  rmSync(raw, { recursive: true });
  raw = moved;
  expect(await attempt(['apply', 'archive.yaml'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('There is no file or folder'),
  });
  writeArchiveFile({ source: 'disk2/camera', description: 'Synthetic frames of the camera' });
  expect(await apply()).toContain('0 rows added and 7 replaced; it has 6 rows');
  await expectViews(OPEN, OWN);
  expect(JSON.stringify(await rows('select * from frames, ivoa.obscore', PI))).not.toContain(
    folder,
  );
});

it('keeps the decisions on frames that are sorted into another subfolder', async () => {
  renameSync(join(raw, 'n2'), join(raw, 'n2-sorted'));
  for (const name of ['a', 'b', 'flat']) {
    delivered.set(`n2-sorted/${name}.fits`, delivered.get(`n2/${name}.fits`) as Buffer);
  }
  expect(await apply()).toContain('3 files moved');
  await expectViews(OPEN.replaceAll('n2', 'n2-sorted'), OWN);
});

const SORTED = OPEN.replaceAll('n2', 'n2-sorted');

it('is backed up while it runs, and restored into a new home', async () => {
  await almagest('backup', 'backup');
  await service?.stop();
  settings = { ALMAGEST_HOME: join(folder, 'new-home') };
  await almagest('restore', 'backup');
  // Without --no-sample: the sample must stay out by itself.
  await start();
  await expectViews(SORTED, OWN);
  expect(await apply()).toBe('frames: unchanged\nprograms: unchanged\n');
  expect((await attempt(['doctor'])).status).toBe(0);

  await almagest('reinstate', 'frames', 'b.fits');
  await expectViews(SORTED, `${OWN} n2-sorted/b`);
  await almagest('withdraw', 'frames', 'b.fits');
});

it('is exported, and made again by apply on another archive', async () => {
  await almagest('export', 'exported.yaml');
  expect(await almagest('apply', 'exported.yaml')).toBe('programs: unchanged\nframes: unchanged\n');
  const catalog = () =>
    Promise.all([
      rows('select * from tap_schema.columns order by table_name, column_name'),
      rows('select table_name, description from tap_schema.tables order by 1'),
      rows('select * from tap_schema.keys natural join tap_schema.key_columns order by 1'),
      almagest('embargo', 'list'),
    ]);
  const before = await catalog();
  await service?.stop();

  settings = { ...sharedSettings(), ...(await newInstallation(owner)) };
  await almagest('apply', 'exported.yaml');
  await addPi();
  url = (await processes.api(settings)).url.replace(/\/tap$/, '');
  await until(() => rows('select * from frames').catch(() => false));
  await expectViews(SORTED, OWN);
  const places = (lines: string[][]) => lines.map((line) => line.slice(0, -1));
  const [columns, ...others] = await catalog();
  // The order of a table's keywords is that in which it met them.
  expect([places(columns), ...others]).toEqual([places(before[0]), ...before.slice(1)]);
  expect(await almagest('export')).toContain('name: A synthetic observatory');
});
