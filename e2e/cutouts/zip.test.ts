import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extraProcesses, publish } from '../harness/database';
import { describeWith } from '../harness/needs';
import { python } from '../harness/python';
import { scratchFile, shared } from '../harness/shared';
import { separation, type Position } from '../harness/sphere';
import { newUser } from '../harness/users';
import { squareImage, tableFolder, TANGENT_WCS } from './folder';

const { root, folder } = tableFolder('zipped');
const processes = extraProcesses();

interface Unzipped {
  names: string[];
  notes: string | null;
  manifest: Record<string, string>[];
  middles: Record<string, Position>;
}

function request(
  fields: Record<string, string>,
  csv?: string,
  { url = shared.url, headers = {} } = {},
) {
  const body = new FormData();
  for (const [name, value] of Object.entries({ TABLE: 'zipped', ...fields })) body.set(name, value);
  if (csv) body.set('UPLOAD', 'targets,param:list');
  if (csv) body.set('list', new Blob([csv]), 'targets.csv');
  return fetch(`${url}/soda/zip`, { method: 'POST', body, headers });
}

async function unzip(answer: Promise<Response>) {
  const response = await answer;
  const bytes = Buffer.from(await response.arrayBuffer());
  if (!response.ok) throw new Error(bytes.toString());
  return python<Unzipped>('cutouts.unzip', scratchFile('cutouts.zip', bytes));
}

beforeAll(async () => {
  const files = {
    'a.fits': squareImage(100),
    'b.fits': squareImage(100, { ...TANGENT_WCS, CRVAL1: 160 }),
    'damaged.fits': squareImage(100).subarray(0, 4000),
    'hidden.fits': squareImage(100),
    'large.fits': squareImage(2000),
  };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  await publish(
    'zipped',
    ['filehand text', 'ra double', 'progid text', 'seen date'],
    Object.keys(files).map((name) => [
      `zipped/${name}`,
      { 'b.fits': 160, 'large.fits': 0 }[name] ?? 150,
      'ZIP1',
      name === 'hidden.fits' ? '2999-01-01' : '2000-01-01',
    ]),
    {
      files: { column: 'filehand', root },
      embargo: { date: 'seen', months: 1, program: 'progid' },
      obscore: { columns: { calib_level: '2' } },
    },
  );
});

describeWith('python')('a ZIP of cutouts', () => {
  it('has a cutout for each target, and the cause where there is none', async () => {
    const list = `n,name,ra,dec
1,M 1,150.005,2.003
2,m 1,150,2
3,=../x,160,1.995
4,beside,160,-2
5,nowhere,160,
`;
    const QUERY = `select filehand, t.ra, t."dec", 0.002, name from zipped z
      join tap_upload.targets t on abs(z.ra - t.ra) < 1 order by n, filehand`;
    const { names, manifest, middles } = await unzip(request({ QUERY }, list));
    expect(names).toEqual(['M_1_a.fits', 'm_1_a~2.fits', '_.._x_b.fits', 'MANIFEST.csv']);
    expect(
      manifest.map(({ target, file, cutout, problem }) => [target, file, cutout || problem]),
    ).toEqual([
      ['M 1', 'zipped/a.fits', names[0]],
      ['M 1', 'zipped/damaged.fits', expect.stringContaining('shorter than its header says')],
      ['m 1', 'zipped/a.fits', names[1]],
      ['m 1', 'zipped/damaged.fits', expect.stringContaining('shorter than its header says')],
      ["'=../x", 'zipped/b.fits', names[2]],
      ['beside', 'zipped/b.fits', 'The circle is off the image.'],
      ['nowhere', 'zipped/b.fits', 'The row lacks its ra, dec or radius.'],
    ]);
    for (const { cutout, ra, dec } of manifest.filter(({ cutout }) => cutout))
      expect(3600 * separation(middles[cutout], [Number(ra), Number(dec)])).toBeLessThan(0.71);
  });

  const selecting = (position: string) => ({
    QUERY: `select 'zipped/a.fits', ${position}, 0.002, name from tap_upload.targets t order by name`,
  });
  const AS_NUMBERS = 'COORD1(POINT(t.ra, t.dec)), COORD2(POINT(t.ra, t.dec))';

  it('names a column of text, and says how to read sexagesimal angles', async () => {
    const list = 'name,ra,dec\nA,10:00:01.2,+02:00:10.8\n';
    const refusal = await request(selecting('t.ra, t.dec'), list);
    expect([refusal.status, await refusal.text()]).toEqual([
      400,
      expect.stringMatching(/column 2, "ra", has the type text.*"dec".*COORD1\(POINT\(t.ra, t.dec/),
    ]);
    const { middles } = await unzip(request(selecting(AS_NUMBERS), list));
    expect(3600 * separation(middles['A_a.fits'], [150.005, 2.003])).toBeLessThan(0.71);
  });

  it('tells of a cell that cannot be read', async () => {
    const list = 'name,ra,dec\nA,about 150,2\nB,150.001,2\nC,150.002,2\nD,150.003,2\n';
    expect(await (await request(selecting('t.ra, t.dec'), list)).text()).toMatch(
      /"ra", has the type text.* targets: .*about 150/,
    );
    const { names, notes, manifest } = await unzip(request(selecting(AS_NUMBERS), list));
    expect(names).toEqual(['NOTES.txt', 'B_a.fits', 'C_a.fits', 'D_a.fits', 'MANIFEST.csv']);
    expect(notes).toContain('about 150');
    expect(manifest[0].problem).toBe('The row lacks its ra, dec or radius.');
  });

  it('takes a hidden file for a missing one, even if the query names it', async () => {
    const QUERY = `select 'zipped/' || name, 150, 2, 0.001 from tap_upload.targets`;
    const list = 'n,name\n1,hidden.fits\n2,never.fits\n';
    const { manifest } = await unzip(request({ QUERY }, list));
    expect(manifest.map(({ problem }) => problem)).toEqual(
      Array(2).fill('There is no such file, or none that you may see.'),
    );
    const { names } = await unzip(request({ QUERY }, list, await newUser('ZIP1')));
    expect(names).toEqual(['row1_hidden.fits', 'MANIFEST.csv']);
  });

  it("takes ObsCore's IDs, GET, and a number as a name", async () => {
    const QUERY = `select obs_publisher_did, 150, 2, 0.001, 5853498713190525697 from ivoa.obscore where obs_id = 'zipped/a.fits'`;
    const url = `${shared.url}/soda/zip?${new URLSearchParams({ TABLE: 'ivoa.obscore', QUERY })}`;
    expect((await unzip(fetch(url))).names[0]).toBe('5853498713190525697_a.fits');
  });

  it('stays whole at its limits, and refuses too many rows', async () => {
    const api = await processes.api({
      ALMAGEST_MAX_CUTOUT_BYTES: '5760',
      ALMAGEST_MAX_FILES: '20',
    });
    const options = { url: new URL(api.url).origin };
    const QUERY = `select 'zipped/a.fits', 150, 2, radius from tap_upload.targets order by n`;
    const list = (count: number) =>
      `n,radius\n${Array.from({ length: count }, (_, n) => `${n},${n ? 0.001 : 1}\n`).join('')}`;
    const { manifest } = await unzip(request({ QUERY }, list(20), options));
    expect(manifest.map(({ problem }) => problem)).toEqual([
      expect.stringContaining('the limit is 5760'),
      ...Array(16).fill(''),
      ...Array(3).fill(expect.stringContaining('reached its limit of 92160 bytes')),
    ]);
    const response = await request({ QUERY }, list(21), options);
    expect([response.status, await response.text()]).toEqual([
      413,
      expect.stringContaining('limit of 20 cutouts'),
    ]);
  });
});

it('frees its place when the caller hangs up', async () => {
  const QUERY = `select 'zipped/large.fits', 150, 2, 5 from tap_upload.targets`;
  // One caller has two places, and each of these ZIPs is too large to end by itself.
  for (let round = 0; round < 3; round++) {
    const response = await request({ QUERY }, `n,m\n${'1,1\n'.repeat(100)}`);
    expect(response.status).toBe(200);
    await response.body?.cancel();
  }
});

it.each([
  [{ QUERY: 'select filehand, ra from zipped' }, 400, 'must select filehand, then ra, dec'],
  [{ QUERY: 'select nothing from zipped' }, 400, 'Unknown column'],
  [{ QUERY: 'select 1 from zipped', TABLE: 'messier' }, 404, 'has no files'],
  [{ QUERY: 'select 1 from zipped', BAND: '1 2' }, 400, '"BAND" is not supported'],
  [{}, 400, 'QUERY is missing'],
])('refuses %j', async (fields, status, cause) => {
  const response = await request(fields);
  expect([response.status, await response.text()]).toEqual([
    status,
    expect.stringContaining(cause),
  ]);
});
