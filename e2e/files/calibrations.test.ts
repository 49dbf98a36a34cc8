import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { itWith } from '../harness/needs';
import { run, until } from '../harness/processes';
import { python } from '../harness/python';
import { almagest, scratchFolder, shared, tap } from '../harness/shared';
import { post, uploading } from '../harness/tap-client';
import { newUserWith } from '../harness/users';

const FILES = `${shared.url}/files/spec_frames`;
const folder = scratchFolder();

// All is synthetic. Rows with a period of 9999 months are proprietary.
const FRAMES = `file,type,taken,exposure,grating,angle,setting,months,program
a.fits,object,2020-03-01T12:00:00,0.18,red,100,9007199254740993,0,C1
b.fits,object,2020-03-01T13:00:00,0.18,,100,9007199254740993,0,C1
=c'.fits,object,2020-06-01T12:00:00,,red,100,1,0,C1
timeless.fits,object,,0.18,red,100,9007199254740993,0,C1
held.fits,object,2020-03-01T12:00:00,0.18,red,100,9007199254740993,9999,C1
dark-early.fits,dark,2020-03-01T09:00:00,0.185,,,9007199254740993,0,C1
dark-late.fits,dark,2020-03-01T15:00:00,0.18,,,9007199254740993,0,C1
dark-far.fits,dark,2020-03-02T12:00:00,0.18,,,9007199254740993,0,C1
dark-held.fits,dark,2020-03-01T11:00:00,0.18,,,9007199254740993,9999,C1
dark-longer.fits,dark,2020-03-01T12:00:00,0.186,,,9007199254740993,0,C1
dark-other.fits,dark,2020-03-01T12:00:00,0.18,,,9007199254740992,0,C1
dark-unknown.fits,dark,2020-06-01T12:00:00,,,,1,0,C1
dark-5s.fits,dark,2020-02-20T06:00:00,5,,,1,0,C1
flat-red.fits,flat,2020-02-20T12:00:00,5,red,,1,0,C1
flat-old.fits,flat,2020-02-20T11:59:59.999,5,red,,1,0,C1
flat-open.fits,flat,2020-03-01T01:00:00,7,,,1,0,C1
arc-near.fits,arc,2020-03-01T18:00:00,1,red,101,1,0,C1
arc-lost.fits,arc,2020-03-01T19:00:00,1,red,99,1,0,C1
arc-off.fits,arc,2020-03-01T12:30:00,1,red,101.1,1,0,C1
`;

const RULES = `
files: {column: file, root: raw}
embargo: {date: published, months: months, program: program}
columns: {exposure: {type: float}, published: {expression: "CAST('2020-01-01' AS TIMESTAMP)"}}
obscore: {calib_level: 1}
calibrations:
  time: TAKEN
  kinds:
    darks:
      where: type = 'dark' -- with the shutter closed
      for: type in ('object', 'flat')
      match: setting
      within: {exposure: 0.005}
      days: 1
      take: 2
    lamp: {role: flat, where: type = 'flat', match: [grating], days: 10, take: 5}
    arc: {where: type = 'arc', for: type = 'object' and grating is not null, within: {angle: 1%}, days: 0.5, take: 5}
products: {table: spec_reduced, match: {file: Raw}, where: level = 1}
`;

const REDUCED = `file,raw,level,published,months
a.fits,a.fits,1,2020-01-01,0
a-held.fits,a.fits,1,2020-01-01,9999
a-draft.fits,a.fits,0,2020-01-01,0
`;

async function load(name: string, rows: string, descriptor: string) {
  writeFileSync(join(folder, `${name}.csv`), rows);
  writeFileSync(join(folder, `${name}.yaml`), descriptor);
  const words = [
    join(folder, `${name}.csv`),
    '--table',
    name,
    '--descriptor',
    join(folder, `${name}.yaml`),
  ];
  return almagest('ingest', ...words);
}

let firstLoad: Awaited<ReturnType<typeof load>>;

beforeAll(async () => {
  for (const [part, rows] of Object.entries({ raw: FRAMES, reduced: REDUCED })) {
    mkdirSync(join(folder, part));
    for (const [name] of parse(rows, { from: 2 }) as string[][])
      if (name !== 'arc-lost.fits') writeFileSync(join(folder, part, name), `${part} ${name}`);
  }
  firstLoad = await load('spec_frames', FRAMES, RULES);
  expect(firstLoad).toMatchObject({ status: 0 });
  const descriptor =
    'files: {column: file, root: reduced}\nembargo: {date: published, months: months}';
  expect(await load('spec_reduced', REDUCED, descriptor)).toMatchObject({ status: 0 });
  await until(async () => (await tap.sync({ query: 'select 1 from spec_reduced' })).ok);
});

afterAll(async () => {
  for (const name of ['spec_frames', 'spec_reduced']) await almagest('drop', name);
});

async function associationOf(file: string, headers = {}) {
  const response = await post(
    FILES,
    { file, with: 'calibrations, products', format: 'json' },
    headers,
  );
  const [{ calibrations, products, notFound }] = (await response.json()).associations;
  return {
    calibrations: calibrations.map(({ kind, path, through }: Record<string, string>) =>
      [kind, path, through].join(' ').trim(),
    ),
    products: products.map(({ path }: { path: string }) => path),
    notFound,
  };
}

it('takes the nearest of each kind within its window and tolerances, and the darks of the flats', async () => {
  expect(await associationOf('a.fits')).toEqual({
    calibrations: [
      'darks dark-early.fits',
      'darks dark-late.fits',
      'lamp flat-red.fits',
      'arc arc-near.fits',
      'darks dark-5s.fits flat-red.fits',
    ],
    products: ['spec_reduced/a.fits'],
    notFound: [],
  });
});

it('matches a null with a null, and gives a frame only the kinds that are for it', async () => {
  expect(await associationOf('b.fits')).toEqual({
    calibrations: ['darks dark-late.fits', 'darks dark-early.fits', 'lamp flat-open.fits'],
    products: [],
    notFound: [],
  });
});

it.each(["=c'.fits", 'timeless.fits'])(
  'finds nothing for %s, which lacks a value',
  async (file) => {
    expect(await associationOf(file)).toMatchObject({
      calibrations: [],
      notFound: ['darks', 'lamp', 'arc'],
    });
  },
);

it('gives a calibration none of its own, unless a kind is for it', async () => {
  expect(await associationOf('arc-near.fits')).toMatchObject({ calibrations: [], notFound: [] });
});

it('gives a hidden calibration only to who may see it', async () => {
  const { headers } = await newUserWith({ piOf: ['C1'] });
  expect((await associationOf('held.fits', headers)).calibrations.slice(0, 2)).toEqual([
    'darks dark-held.fits',
    'darks dark-early.fits',
  ]);
  const hidden = await post(FILES, { file: 'held.fits', with: 'calibrations', format: 'json' });
  expect(await hidden.json()).toEqual({ files: [], missing: ['held.fits'], associations: [] });
});

it("has them in DataLink, where a flat's dark is not the frame's", async () => {
  const id = 'ivo://x-unregistered/spec_frames?a.fits';
  const { data } = await (
    await post(`${shared.url}/datalink`, { id, responseformat: 'json' })
  ).json();
  expect(
    data
      .filter((row: string[]) => /^#(dark|flat|calib|deriv)/.test(row[5]))
      .map((row: string[]) => [row[5], row[1], row[4]]),
  ).toEqual([
    ['#dark', `${FILES}/dark-early.fits`, 'darks: dark-early.fits, 3.00 hours before the frame'],
    ['#dark', `${FILES}/dark-late.fits`, 'darks: dark-late.fits, 3.00 hours after the frame'],
    ['#flat', `${FILES}/flat-red.fits`, 'lamp: flat-red.fits, 10.0 days before the frame'],
    ['#calibration', `${FILES}/arc-near.fits`, 'arc: arc-near.fits, 6.00 hours after the frame'],
    [
      '#calibration',
      `${FILES}/dark-5s.fits`,
      'darks: dark-5s.fits, 6.00 hours before flat-red.fits',
    ],
    ['#derivation', `${shared.url}/files/spec_reduced/a.fits`, 'a.fits, from spec_reduced'],
  ]);
});

const MANIFEST = `frame,role,kind,file,days,needed_by,status
a.fits,frame,,a.fits,,,ok
a.fits,dark,darks,dark-early.fits,-0.125,,ok
a.fits,dark,darks,dark-late.fits,0.125,,ok
a.fits,flat,lamp,flat-red.fits,-10,,ok
a.fits,calibration,arc,arc-near.fits,0.25,,ok
a.fits,calibration,arc,arc-lost.fits,0.291667,,missing
a.fits,dark,darks,dark-5s.fits,-0.25,flat-red.fits,ok
a.fits,product,spec_reduced,spec_reduced/a.fits,,,ok
b.fits,frame,,b.fits,,,ok
b.fits,dark,darks,dark-late.fits,0.083333,,ok
b.fits,dark,darks,dark-early.fits,-0.166667,,ok
b.fits,flat,lamp,flat-open.fits,-0.5,,ok
b.fits,dark,darks,,,flat-open.fits,not found
"'=c'.fits",frame,,"'=c'.fits",,,ok
"'=c'.fits",dark,darks,,,,not found
"'=c'.fits",flat,lamp,,,,not found
"'=c'.fits",calibration,arc,,,,not found
held.fits,frame,,held.fits,,,missing
`.replaceAll('\n', '\r\n');

const RAW = [
  'a',
  'b',
  "=c'",
  'dark-early',
  'dark-late',
  'dark-5s',
  'flat-red',
  'flat-open',
  'arc-near',
];
const DOWNLOAD = {
  ...Object.fromEntries(RAW.map((name) => [`${name}.fits`, `raw ${name}.fits`])),
  'spec_reduced/a.fits': 'reduced a.fits',
  'MANIFEST.csv': MANIFEST,
};
const SELECTION = { file: "a.fits\nb.fits\n=c'.fits\nheld.fits", with: 'calibrations,products' };

itWith('python')('a ZIP has each file once, and a manifest', async () => {
  expect(await python('discovery.unzip', `${FILES}?${new URLSearchParams(SELECTION)}`)).toEqual({
    ...DOWNLOAD,
    'MISSING.txt': expect.stringMatching(/:\nheld.fits\narc-lost.fits\n$/),
  });
});

itWith('curl')('a script makes the same folder', async () => {
  const [cwd, script] = [scratchFolder(), await post(FILES, { ...SELECTION, format: 'curl' })];
  expect(await run('sh', [], { cwd, input: await script.text() })).toMatchObject({
    status: 0,
    stderr: '',
  });
  const names = readdirSync(cwd, { recursive: true })
    .map(String)
    .filter((name) => name.includes('.'));
  expect(
    Object.fromEntries(names.map((name) => [name, readFileSync(join(cwd, name), 'utf8')])),
  ).toEqual(DOWNLOAD);
});

it("keeps each table's files in its folder, for a list that is matched with ObsCore", async () => {
  const query =
    "select obs_publisher_did from ivoa.obscore join tap_upload.t on obs_id = name where obs_collection = 'spec_frames'";
  const form = {
    query,
    with: 'calibrations',
    format: 'json',
    ...uploading('name,note\nb.fits,x\n'),
  };
  const { files } = await (await post(`${shared.url}/files/ivoa.obscore`, form)).json();
  expect(files.map(({ path }: { path: string }) => path)).toEqual(
    ['b', 'dark-late', 'dark-early', 'flat-open'].map((name) => `spec_frames/${name}.fits`),
  );
});

it.each([
  ['spec_reduced', 'calibrations', 'has no rules for calibrations'],
  ['spec_frames', 'darks', 'WITH must be CALIBRATIONS or PRODUCTS'],
])('refuses %s with %s', async (table, wanted, cause) => {
  const response = await post(`${shared.url}/files/${table}`, { file: 'a.fits', with: wanted });
  expect([response.status, await response.text()]).toEqual([400, expect.stringContaining(cause)]);
});

it('tells the operator of products whose table is not there', () => {
  expect(firstLoad.stdout + firstLoad.stderr).toContain(
    'spec_frames gets no products from spec_reduced. There is no table spec_reduced.',
  );
});

it('tells the operator when a frame is held back and its product is not', async () => {
  const hold = await almagest(
    'embargo',
    'set',
    'spec_frames',
    '--file',
    'a.fits',
    '--until',
    '2999-01-01',
  );
  expect(hold.stdout + hold.stderr).toContain(
    'spec_reduced gives everybody 1 product of frames that spec_frames holds back, such as a.fits.',
  );
});

it.each([
  ['time: TAKEN', 'time: type', 'must be a time or a number of days and is text'],
  ['match: setting', 'match: settings', 'needs the column "settings"'],
  ["type = 'flat', match", 'type = flat, match', 'Unknown column "flat"'],
  ['match: setting', 'match: exposure', 'under both match and within'],
])('refuses rules with %s changed to %s', async (right, wrong, cause) => {
  const { status, stderr } = await load('spec_wrong', FRAMES, RULES.replace(right, wrong));
  expect([status, stderr]).toEqual([1, expect.stringContaining(cause)]);
});
