import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { extraProcesses, publish } from '../harness/database';
import { describeWith } from '../harness/needs';
import { dataFile } from '../harness/outside-data';
import { until } from '../harness/processes';
import { shared } from '../harness/shared';
import { newUser, newUserWith } from '../harness/users';
import { squareImage, tableFolder, TANGENT_WCS } from './folder';

const { root, folder, publishFiles } = tableFolder('cut');
const processes = extraProcesses();
const GOOD = squareImage(100);
const CIRCLE = `CIRCLE=150 2 ${2 / 3600}`;

const cut = (parameters: string, init?: RequestInit, url = shared.url) =>
  fetch(`${url}/soda/sync?${parameters}`, init);

beforeAll(async () => {
  // The damage comes so late that a streamed answer would have begun.
  const packed = gzipSync(squareImage(2400), { level: 0 });
  const files = {
    'good.fits': GOOD,
    'large.fits.gz': packed,
    'no-wcs.fits': squareImage(100, {}),
    'singular.fits': squareImage(100, { ...TANGENT_WCS, CDELT2: 0 }),
    'short.fits': GOOD.subarray(0, -4000),
    'short.fits.gz': gzipSync(GOOD, { level: 0 }).subarray(0, -4000),
    'garbled.fits.gz': Buffer.from(packed).fill(0xff, 5_000_000, 5_200_000),
    'notes.txt': 'Cloudy.',
  };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  await publishFiles();
});

it.each([
  ['GET', '/soda', CIRCLE],
  ['POST', '/soda/sync', `pos=circle 150 2 ${2 / 3600}&RUNID=mine&BAND=&RESPONSEFORMAT=fits`],
])('cuts with %s %s', async (method, route, region) => {
  const form = new URLSearchParams(`ID=cut/good.fits&${region}`);
  const response = await (method === 'GET'
    ? fetch(`${shared.url}${route}?${form}`)
    : fetch(`${shared.url}${route}`, { method, body: form }));
  expect(Object.fromEntries(response.headers)).toMatchObject({
    'content-type': 'application/fits',
    'content-length': '5760',
    'content-disposition': 'attachment; filename="good-cutout.fits"',
  });
  const rows = [47, 48, 49, 50, 51].map((y) => GOOD.subarray(2880 + 100 * y + 47).subarray(0, 5));
  expect(Buffer.from(await response.arrayBuffer()).subarray(2880, 2905)).toEqual(
    Buffer.concat(rows),
  );
});

it('gives the whole file for an ID alone', async () => {
  expect(Buffer.from(await (await cut('ID=cut/good.fits')).arrayBuffer())).toEqual(GOOD);
});

it('sends a cutout of a gzipped file that is too large to wait in memory', async () => {
  const cutout = await (await cut('ID=cut/large.fits.gz&CIRCLE=150 2 5')).arrayBuffer();
  expect(Buffer.from(cutout).equals(squareImage(2400))).toBe(true);
});

it.each(['CIRCLE=150.1 2 0.01', 'CIRCLE=330 -2 0.01', 'POS=RANGE 151 149 -Inf %2BInf'])(
  'answers 204 for %s, which is off the image',
  async (region) => {
    const response = await cut(`ID=cut/good.fits&${region}`);
    expect([response.status, await response.text()]).toEqual([204, '']);
  },
);

it.each([
  [`ID=cut/no-wcs.fits&${CIRCLE}`, 400, /^UsageError: The file has no WCS/],
  [`ID=cut/singular.fits&${CIRCLE}`, 400, /^UsageError: .*no usable WCS: .*CDELT is singular/],
  [`ID=cut/short.fits&${CIRCLE}`, 400, /^UsageError: .*shorter than its header says/],
  [`ID=cut/short.fits.gz&${CIRCLE}`, 400, /^UsageError: .*gzip data is damaged/],
  ['ID=cut/garbled.fits.gz&CIRCLE=150 2 5', 400, /^UsageError: .*gzip data is damaged/],
  [`ID=cut/notes.txt&${CIRCLE}`, 400, /^UsageError: .*not a FITS file/],
  ['ID=cut/good.fits&BAND=1e-6 2e-6', 400, /^UsageError: .*no spectral axis/],
  ['ID=cut/good.fits&TIME=1 2', 400, /^UsageError: The parameter "TIME" is not supported/],
  [`ID=cut/good.fits&ID=cut/short.fits&${CIRCLE}`, 400, /^MultiValuedParamNotSupported/],
  [`ID=cut/unknown.fits&${CIRCLE}`, 404, /^UsageError: There is no such file/],
])('refuses %s', async (parameters, status, message) => {
  const response = await cut(parameters);
  expect([response.status, response.headers.get('content-type'), await response.text()]).toEqual([
    status,
    'text/plain; charset=utf-8',
    expect.stringMatching(message),
  ]);
});

it('names wrong credentials as SODA does', async () => {
  const response = await cut(CIRCLE, { headers: { authorization: 'Bearer wrong' } });
  expect(await response.text()).toMatch(/^AuthenticationError: /);
});

it('refuses a cutout past the limit before it reads the pixels', async () => {
  const api = await processes.api({ ALMAGEST_MAX_CUTOUT_BYTES: '5760' });
  const url = new URL(api.url).origin;
  expect((await cut(`ID=cut/good.fits&${CIRCLE}`, {}, url)).status).toBe(200);
  const response = await cut('ID=cut/garbled.fits.gz&CIRCLE=150 2 5', {}, url);
  expect([response.status, await response.text()]).toEqual([
    413,
    expect.stringContaining(`would have ${2880 + 2400 * 2400} bytes, and the limit is 5760`),
  ]);
});

it('says that a linked file is elsewhere', async () => {
  const files = { column: 'filehand', url: 'http://127.0.0.1:1/{path}' };
  await publish('cut_links', ['filehand text'], [['far/away.fits']], { files });
  const response = await cut(`ID=far/away.fits&${CIRCLE}`);
  expect([response.status, await response.text()]).toEqual([
    400,
    expect.stringContaining('in another archive'),
  ]);
});

describe('a file under embargo', () => {
  const HIDDEN = `ID=hidden-cut.fits&${CIRCLE}`;

  beforeAll(async () => {
    writeFileSync(join(root, 'hidden-cut.fits'), GOOD);
    await publish(
      'cut_hidden',
      ['filehand text', 'progid text', 'seen date'],
      [['hidden-cut.fits', 'CUT1', '2999-01-01']],
      {
        files: { column: 'filehand', root },
        embargo: { date: 'seen', months: 1, program: 'progid' },
      },
    );
  });

  it.each(['soda', 'api/images', 'api/images/pixels'])('is missing at /%s', async (route) => {
    const answer = async (parameters: string) => {
      const response = await fetch(`${shared.url}/${route}?${parameters}`);
      return [response.status, await response.text()];
    };
    const missing = await answer(`ID=never.fits&${CIRCLE}`);
    expect([missing[0], await answer(HIDDEN)]).toEqual([404, missing]);
  });

  it("is cut for its program's members, and counts as a download", async () => {
    expect((await cut(HIDDEN, await newUser('CUT1'))).status).toBe(200);
    const operator = await newUserWith({ isOperator: true });
    await until(async () => {
      const usage = await (await fetch(`${shared.url}/api/operator/usage`, operator)).json();
      return usage.some(
        ({ table, files, fileBytes }) =>
          table === 'cut_hidden' && files === 1 && fileBytes === 5760,
      );
    });
  });
});

describeWith('nirc2-frames')("NIRC2's own frames", () => {
  const FLAT = 'flat_512_512_narrow_Kp+clear.fits';
  const idOf = (name: string) => `ID=${encodeURIComponent(name)}`;

  beforeAll(() =>
    publish('cut_nirc2', ['filehand text'], [[FLAT], ['n0031.fits.gz']], {
      files: { column: 'filehand', root: dataFile('nirc2') },
    }),
  );

  it('are cut, though their CD is in quotes', async () => {
    // CRVAL is (58, 45) in FK5, which is 0.026″ or 2.6 pixels from the same numbers in ICRS.
    const response = await cut(`${idOf(FLAT)}&CIRCLE=58 45 ${100 * 2.764e-6}`);
    const bytes = Buffer.from(await response.arrayBuffer());
    const source = readFileSync(dataFile(`nirc2/${FLAT}`));
    const [width, height, left, bottom] = ['NAXIS1', 'NAXIS2', 'CRPIX1', 'CRPIX2']
      .map((keyword) => Number(new RegExp(`${keyword} *= *([\\d.]+)`).exec(bytes.toString())?.[1]))
      .map((value, index) => (index < 2 ? value : 256.5 - value));
    expect([width, height]).toEqual([201, 201]);
    expect(Math.hypot(left - 156, bottom - 156)).toBeLessThan(4);
    const dataOf = (file: Buffer, size: number) => file.subarray(-2880 * Math.ceil(size / 720));
    const [ours, whole] = [dataOf(bytes, width * height), dataOf(source, 512 * 512)];
    for (let y = 0; y < height; y++) {
      const row = whole.subarray(4 * (512 * (bottom + y) + left)).subarray(0, 4 * width);
      expect(ours.subarray(4 * width * y, 4 * width * (y + 1)).equals(row)).toBe(true);
    }
  });

  it('are refused if they are from before KOA added a WCS', async () => {
    expect(await (await cut(`${idOf('n0031.fits.gz')}&${CIRCLE}`)).text()).toContain('has no WCS');
  });
});
