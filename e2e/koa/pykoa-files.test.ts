import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { publish } from '../harness/database';
import { mockServer } from '../harness/http';
import { describeWith } from '../harness/needs';
import { scratchFolder, shared } from '../harness/shared';
import { newUserWith, type TestUser } from '../harness/users';
import { PyKoa, type Row } from './pykoa-client';

/** The sample's first proprietary night, of the program P001N2. */
const PROPRIETARY = { instrument: 'nirc2', date: '2024-01-10' };

const anonymous = new PyKoa(`${shared.url}/`);
const original = (filehand: string) => readFileSync(join(shared.home, 'sample', filehand));
const getKoa = (query: string, init?: RequestInit) =>
  fetch(`${shared.url}/cgi-bin/getKOA/nph-getKOA?${query}`, init);
const signedIn = ({ name, password }: TestUser, url = shared.url) =>
  new PyKoa(`${url}/`).login(name, password);

/** A folder in which each file holds its own path. */
function folderWith(paths: string[]) {
  const root = scratchFolder();
  for (const path of paths) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), path);
  }
  return root;
}

let member: TestUser;
let hidden: Row[];
beforeAll(async () => {
  member = await newUserWith({ piOf: ['P001N2'] });
  hidden = await (await signedIn(member)).rows(PROPRIETARY);
});

describe('frames', () => {
  it('come byte for byte', async () => {
    const rows = await anonymous.rows({ instrument: 'nirc2', date: '2014-09-06' }, 3);
    expect(await anonymous.download(rows)).toEqual({
      errors: [],
      files: new Map(rows.map(({ koaid, filehand }) => [`lev0/${koaid}`, original(filehand)])),
    });
    expect(rows).toHaveLength(3);
  });

  it('come in ranges, and fail with a true status, for wget', async () => {
    const [{ filehand }] = hidden;
    const part = await getKoa(`filehand=${filehand}`, {
      headers: { ...member.headers, range: 'bytes=2880-' },
    });
    expect(part.status).toBe(206);
    expect(Buffer.from(await part.arrayBuffer())).toEqual(original(filehand).subarray(2880));
    expect((await getKoa(`filehand=${filehand}`)).status).toBe(404);
    expect((await getKoa('')).status).toBe(400);
  });

  it('are missing for others while they are proprietary', async () => {
    const other = await signedIn(await newUserWith({ piOf: ['P002N2'] }));
    const rows = [hidden[0], { ...hidden[0], filehand: '/koadata10/none.fits' }];
    const missing = `lev0/${hidden[0].koaid}: There is no such file, or none that you may see.`;
    for (const koa of [anonymous, other])
      expect(await koa.download(rows)).toEqual({ files: new Map(), errors: [missing, missing] });
  });

  it('are found by paths with odd characters, pasted or encoded', async () => {
    const names = ['Kp+clear', 'Kp clear', 'a&b=c', '50%', 'a%2Bb', "it's; ü?"];
    const paths = names.map((name) => `/odd/${name}.fits`);
    // The table has neither of the columns `instrume` and `filehand`.
    await publish(
      'koa_odd',
      ['koaid text', 'file text'],
      paths.map((path, index) => [String(index), path]),
      { files: { column: 'file', root: folderWith(paths) } },
    );
    const { files } = await anonymous.download(await anonymous.rows({ instrument: 'odd' }));
    expect([...files.values()].map(String)).toEqual(paths);
    for (const filehand of paths)
      expect(await (await getKoa(`${new URLSearchParams({ filehand, x: '1' })}`)).text()).toBe(
        filehand,
      );
  });

  describe('in another archive', () => {
    const elsewhere = mockServer(({ url, headers }, response) =>
      response.end(`${url} for ${headers.cookie ?? 'anyone'}`),
    );

    it('are fetched from there', async () => {
      await publish('koa_far', ['koaid text', 'filehand text'], [['f.fits', '/far/f.fits']], {
        files: { column: 'filehand', url: `http://${elsewhere.host}/get?file={path}` },
      });
      const { files } = await anonymous.download(await anonymous.rows({ instrument: 'far' }));
      expect(decodeURIComponent(String(files.get('lev0/f.fits')))).toBe(
        '/get?file=/far/f.fits for anyone',
      );
    });
  });
});

describe('calibrations and products', () => {
  const BOTH = { calibfile: true, lev1file: true };
  const fitsFiles = (files: Map<string, Buffer>) =>
    new Map([...files].filter(([path]) => path.endsWith('.fits')));
  const list = (route: string, query: string, headers = {}) =>
    fetch(`${shared.url}/cgi-bin/KoaAPI/nph-${route}?${query}`, { headers });

  it("come with a proprietary frame, for its program's member", async () => {
    const koa = await signedIn(member);
    const [product] = parse<Row>(
      await koa.queryAdql("select * from koa_nirc2_products where progid = 'P001N2'"),
      { columns: true },
    );
    const frame = hidden.find(({ koaid }) => koaid === product.raw_koaid) as Row;
    // The night is too short for any kind to have more than a frame may take.
    const calibrations = hidden.filter((row) =>
      row.koaimtyp === 'dark'
        ? row.itime === frame.itime && row.coadds === frame.coadds
        : row.koaimtyp.startsWith('flatlamp') && row.filter === frame.filter,
    );
    expect(new Set(calibrations.map(({ koaimtyp }) => koaimtyp)).size).toBe(3);

    const { files, errors } = await koa.download([frame], BOTH);
    expect(errors).toEqual([]);
    expect(fitsFiles(files)).toEqual(
      new Map([
        [`lev0/${frame.koaid}`, original(frame.filehand)],
        [`lev1/${product.filename}`, original(product.filehand)],
        ...calibrations.map(
          ({ koaid, filehand }) => [`calib/${koaid}`, original(filehand)] as const,
        ),
      ]),
    );

    const stem = `calib/${frame.koaid.replace('.fits', '')}.caliblist`;
    const { status, table } = JSON.parse(String(files.get(`${stem}.json`)));
    expect(status).toBe('ok');
    for (const { koaid, filehand, koaimtyp, date_obs, ut } of calibrations)
      expect(table).toContainEqual(
        expect.objectContaining({ koaid, instrument: 'NIRC2', filehand, koaimtyp, date_obs, ut }),
      );
    const ipac = String(files.get(`${stem}.tbl`)).split('\n');
    expect(
      ipac.filter((line) => line.startsWith(' ')).map((line) => line.trim().split(/ +/)),
    ).toEqual(table.map(Object.values));

    const names = `instrument=NIRC2&koaid=${frame.koaid}&filehand=${product.filehand}`;
    const none = 'instrument=NIRC2&koaid=none.fits&filehand=/none.fits';
    const other = await newUserWith({ piOf: ['P002N2'] });
    const answer = async (response: Response) => [response.status, await response.text()];
    for (const route of ['getCaliblist', 'getL1list', 'dnloadL1data'])
      for (const headers of [{}, other.headers]) {
        const missing = await answer(await list(route, none, headers));
        expect(missing[1]).toMatch(/"status":"error".*There is no such/);
        expect(await answer(await list(route, names, headers))).toEqual(missing);
      }
  });

  describe('of a spectrograph', () => {
    const PRODUCTS = ['/lev1/tbl/1/s+1.tbl', '/lev1/tbl/2/s+1.tbl', '/lev1/log/s+1.log'];
    const FRAMES = [
      ['s+1.fits', 'object', '2019-01-05', null],
      ['s2.fits', 'object', '2019-03-05', null],
      ['arc.fits', 'arc', '2019-01-05', null],
      ['lost.fits', 'arc', '2019-01-05', null],
      ['held.fits', 'arc', '2019-01-05', 'P001N2'],
      ['lost-raw.fits', 'sky', '2019-01-05', null],
      ['lost-held.fits', 'sky', '2019-01-05', 'P001N2'],
    ];
    let rows: Row[];

    beforeAll(async () => {
      const paths = FRAMES.map(([koaid]) => `/lev0/${koaid}`);
      const root = folderWith([...PRODUCTS, ...paths.filter((path) => !path.includes('lost'))]);
      await publish(
        'spectra_reduced',
        ['raw text', 'path text'],
        [
          ...PRODUCTS.map((path) => ['s+1.fits', path]),
          ['lost-raw.fits', PRODUCTS[2]],
          ['lost-raw.fits', '/lev1/log/lost.log'],
          ['lost-held.fits', PRODUCTS[2]],
        ],
        { files: { column: 'path', root } },
      );
      const kind = { role: 'calibration', match: [], within: [], days: 1, take: 5 } as const;
      await publish(
        'koa_echelle',
        [
          'koaid text',
          'imagetyp text',
          'date_obs date',
          'progid text',
          'months int',
          'filehand text',
        ],
        FRAMES.map((row, index) => [...row, row[3] ? 9999 : 0, paths[index]]),
        {
          files: { column: 'filehand', root },
          embargo: { date: 'date_obs', months: 'months', program: 'progid' },
          calibrations: {
            time: 'date_obs',
            kinds: ['arc', 'bias'].map((name) => ({
              ...kind,
              name,
              where: `imagetyp = '${name}'`,
            })),
          },
          products: [{ table: 'spectra_reduced', match: [{ frame: 'koaid', product: 'raw' }] }],
        },
      );
      rows = (await anonymous.rows({ instrument: 'echelle' })).filter(
        ({ imagetyp }) => imagetyp === 'object',
      );
    });

    it.each([
      ['HIRES: an echelle', ['tbl/1/s+1.tbl', 'tbl/2/s+1.tbl', 'log/s+1.log']],
      ['OSIRIS', ['tbl_1_s+1.tbl', 'tbl_2_s+1.tbl', 'log_s+1.log']],
    ])('are listed in the form that PyKOA reads for %s', async (instrume, names) => {
      const frames = rows.map((row) => ({ ...row, instrume }));
      const { files, errors } = await anonymous.download(frames, { lev1file: true });
      expect(errors).toEqual([]);
      expect(names.map((name) => String(files.get(`lev1/${name}`)))).toEqual(PRODUCTS);
      expect(JSON.parse(String(files.get('lev1/s2.lev1list.json'))).result.nlev1file).toBe(0);
    });

    it('come for a row whose own file the archive lacks, unless the row is hidden', async () => {
      const download = (koaid: string) =>
        anonymous.download([{ koaid, instrume: 'OSIRIS', filehand: `/lev0/${koaid}` }], BOTH);
      const { files, errors } = await download('lost-raw.fits');
      expect(String(files.get('lev1/s+1.log'))).toBe('/lev1/log/s+1.log');
      expect(String(files.get('calib/arc.fits'))).toBe('/lev0/arc.fits');
      const lacking = 'The archive lacks the file of this row.';
      expect(errors).toEqual([
        `lev0/lost-raw.fits: ${lacking}`,
        'lev1/lost.log: Failed to submit the request',
        `calib/lost.fits: ${lacking}`,
      ]);
      const product = await list('dnloadL1data', 'koaid=lost-raw.fits&filehand=/lev1/log/lost.log');
      expect((await product.json()).msg).toBe(lacking);
      const [held, none] = [await download('lost-held.fits'), await download('none.fits')];
      expect(held.files.size).toBe(0);
      expect(held.errors.map((error) => error.replace('lost-held', 'none'))).toEqual(none.errors);
    });

    it('leave out a hidden calibration, and tell of all that is missing', async () => {
      const { files, errors } = await anonymous.download(rows, { calibfile: true });
      const { table, missing } = JSON.parse(String(files.get('calib/s+1.caliblist.json')));
      expect(table.map(({ koaid }: Row) => koaid)).toEqual(['arc.fits', 'lost.fits']);
      expect(table[1]).toMatchObject({
        filehand: '/lev0/lost.fits',
        imagetyp: 'arc',
        date_obs: '2019-01-05',
      });
      expect(missing).toEqual(['bias']);
      expect(errors).toEqual([
        expect.stringMatching(/^calib\/lost.fits: The archive lacks the file/),
        expect.stringMatching(/^calib\/s2.caliblist.json: /),
      ]);
      const own = await list('getCaliblist', 'instrument=echelle&koaid=s%2B1.fits', member.headers);
      expect(await own.text()).toContain('held.fits');
    });
  });
});

describeWith('nginx')('under a sub-path', () => {
  it('a member finds and downloads proprietary frames', async () => {
    const koa = await signedIn(member, shared.subPath?.url);
    const rows = await koa.rows(PROPRIETARY, 1);
    const { files } = await koa.download(rows);
    expect(files.get(`lev0/${hidden[0].koaid}`)).toEqual(original(hidden[0].filehand));
  });
});
