import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readDescriptorFile } from '@almagest/ingest';
import type { FileSelection } from '@almagest/portal/contract';
import { parse } from 'csv-parse/sync';
import { CALIBRATION_RULES } from '../../apps/cli/src/sample/nirc2/rules';
import { itWith } from '../harness/needs';
import { dataFile } from '../harness/outside-data';
import { ROOT } from '../harness/processes';
import { python } from '../harness/python';
import { almagest, scratchFile, shared, tap } from '../harness/shared';
import { post } from '../harness/tap-client';
import { newUserWith } from '../harness/users';

type Headers = Record<string, string>;
type Row = Record<string, string>;

const DAY = 86_400_000;
const READOUT = ['coadds', 'sampmode', 'multisam', 'naxis1', 'naxis2'];
const OPTICS = ['camname', 'filter', 'grsname', 'slitname', 'naxis1', 'naxis2'];
const COLUMNS = [
  ...new Set(['filehand', 'koaimtyp', 'utdatetime', 'itime', ...READOUT, ...OPTICS]),
];

const timeOf = (row: Row) => Date.parse(`${row.utdatetime}Z`);
const pathOf = (row: Row) => row.filehand.slice(1);

/** The rules of docs/nirc2.md, written anew as plain loops. */
function workedOut(frame: Row, rows: Row[]) {
  if (frame.koaimtyp !== 'object') return { calibrations: [], notFound: [] };
  const same = (names: string[]) => (row: Row) => names.every((name) => row[name] === frame[name]);
  const apart = (row: Row) => Math.abs(timeOf(row) - timeOf(frame));
  const nearest = (type: string, suits: (row: Row) => boolean, days: number, count: number) =>
    rows
      .filter((row) => row.koaimtyp === type && suits(row) && apart(row) <= days * DAY)
      .sort((a, b) => apart(a) - apart(b) || (a.filehand < b.filehand ? -1 : 1))
      .slice(0, count);
  const isAsLong = (row: Row) => Math.abs(Number(row.itime) - Number(frame.itime)) <= 0.005;

  const kinds: [kind: string, role: string, rows: Row[]][] = [
    ['dark', 'dark', nearest('dark', (row) => same(READOUT)(row) && isAsLong(row), 3, 10)],
    ['lamp_on', 'flat', nearest('flatlamp', same(OPTICS), 14, 10)],
    ['lamp_off', 'flat', nearest('flatlampoff', same(OPTICS), 14, 10)],
  ];
  if (frame.grsname !== 'clear')
    kinds.push(['arc', 'calibration', nearest('arclamp', same(OPTICS), 1, 4)]);
  return {
    calibrations: kinds.flatMap(([kind, role, found]) =>
      found.map((row) => [kind, role, pathOf(row), timeOf(row) - timeOf(frame)]),
    ),
    notFound: kinds.filter(([, , found]) => found.length === 0).map(([kind]) => kind),
  };
}

async function rowsOf(table: string, where: string, headers: Headers = {}) {
  const query = `select ${COLUMNS.join()} from ${table} where ${where} order by utdatetime`;
  const response = await post(`${tap.url}/sync`, { query, format: 'csv' }, headers);
  return parse<Row>(await response.text(), { columns: true });
}

async function served(table: string, frames: Row[], headers: Headers = {}) {
  const response = await post(
    `${shared.url}/files/${table}`,
    { file: frames.map(pathOf).join('\n'), with: 'calibrations,products', format: 'json' },
    headers,
  );
  const { associations = [] } = (await response.json()) as FileSelection;
  return associations;
}

/** Checks each frame of a night against all rows that the caller sees in its year, and gives what was served. */
async function expectWorkedOut(table: string, night: string, headers: Headers = {}) {
  const year = night.slice(0, 4);
  const rows = await rowsOf(
    table,
    `utdatetime between '${year}-01-01' and '${year}-12-31'`,
    headers,
  );
  const frames = rows.filter(({ utdatetime }) => utdatetime.startsWith(night));
  const associations = await served(table, frames, headers);
  expect(
    associations.map(({ frame, calibrations, notFound }) => ({
      frame,
      calibrations: calibrations.map(({ kind, role, path, days }) => [
        kind,
        role,
        path,
        Math.round(days * DAY),
      ]),
      notFound,
    })),
  ).toEqual(frames.map((frame) => ({ frame: pathOf(frame), ...workedOut(frame, rows) })));
  return associations.filter((_, index) => frames[index].koaimtyp === 'object');
}

const documented = () =>
  /```yaml\n([^`]*)```/.exec(readFileSync(join(ROOT, 'docs/nirc2.md'), 'utf8'))?.[1] ?? '';

describe("the sample's night", () => {
  it('has darks and flats for each science frame, as they are worked out from the rows', async () => {
    const science = await expectWorkedOut('koa_nirc2', '2014-09-06');
    expect(science.length).toBeGreaterThan(150);
    for (const { calibrations } of science)
      expect([...new Set(calibrations.map(({ kind }) => kind))]).toEqual([
        'dark',
        'lamp_on',
        'lamp_off',
      ]);
    // The first frame is nearest to the afternoon's darks, and the last to the morning's.
    expect(science[0].calibrations[0].days).toBeLessThan(0);
    expect(science.at(-1)?.calibrations[0].days).toBeGreaterThan(0);
  });

  it('has the same calibrations and products in DataLink', async () => {
    const [frame] = await rowsOf('koa_nirc2', "targname = 'HR 8799'");
    const { calibrations } = workedOut(frame, await rowsOf('koa_nirc2', "koaid like 'N2.2014%'"));
    const response = await fetch(`${shared.url}/datalink?ID=${frame.filehand}&RESPONSEFORMAT=csv`);
    const links = parse<Row>(await response.text(), { columns: true })
      .filter(({ semantics }) => /dark|flat|bias|calibration|derivation/.test(semantics))
      .map(({ semantics, access_url }) => `${semantics} ${new URL(access_url).pathname}`);
    const product = frame.filehand.replace('lev0', 'lev1').replace('.fits', '_drp.fits');
    expect(links.sort()).toEqual(
      [
        ...calibrations.map(([, role, path]) => `#${role} /files/koa_nirc2/${path}`),
        `#derivation /files/koa_nirc2_products${product}`,
      ].sort(),
    );
  });

  itWith('python')('has products that numpy makes again from the served calibrations', async () => {
    const frames = await rowsOf('koa_nirc2', "targname = 'HR 8799'");
    const [{ frame, calibrations, products }] = await served('koa_nirc2', frames.slice(-1));
    const onDisk = (path: string) => join(shared.home, 'sample', path);
    const { scatter, largestDifference } = await python<{
      scatter: { raw: number; reduced: number };
      largestDifference: number;
    }>(
      'sample_images.reduce',
      onDisk(frame),
      ...['dark', 'lamp_on', 'lamp_off'].map((wanted) =>
        calibrations.filter(({ kind }) => kind === wanted).map(({ path }) => onDisk(path)),
      ),
      onDisk(products[0].path.replace('koa_nirc2_products/', '')),
    );
    expect(largestDifference).toBeLessThan(0.01);
    expect(scatter.reduced).toBeLessThan(scatter.raw / 2);
  });
});

describe('the proprietary nights', () => {
  const nightsIn = (science: Awaited<ReturnType<typeof served>>) => [
    ...new Set(
      science.flatMap(({ calibrations }) =>
        calibrations.map(({ path }) => /\d{8}/.exec(path)?.[0]),
      ),
    ),
  ];

  it.each([
    ['P001N2', '2024-01-10', []],
    ['P002N2', '2024-01-11', ['dark']],
  ])(
    "give the PI of %s that program's own calibrations and product",
    async (id, night, lacking) => {
      const { headers } = await newUserWith({ piOf: [id] });
      const science = await expectWorkedOut('koa_nirc2', night, headers);
      expect(nightsIn(science)).toEqual([night.replaceAll('-', '')]);
      expect(science.flatMap(({ notFound }) => notFound)).toEqual(lacking);

      const [product, ...others] = science.flatMap(({ products }) => products);
      expect(others).toEqual([]);
      const statusFor = async (caller: Headers) =>
        (await fetch(product.url, { method: 'HEAD', headers: caller })).status;
      expect([await statusFor(headers), await statusFor({})]).toEqual([200, 404]);
    },
  );

  it("give the staff the other night's calibrations too", async () => {
    const { headers } = await newUserWith({ isStaff: true });
    const science = await expectWorkedOut('koa_nirc2', '2024-01-11', headers);
    expect(nightsIn(science)).toEqual(['20240111', '20240110']);
  });
});

describe('the descriptor in docs/nirc2.md', () => {
  it('has the rules of the sample', async () => {
    const { calibrations } = await readDescriptorFile(scratchFile('nirc2.yaml', documented()));
    expect(calibrations).toEqual(CALIBRATION_RULES);
  });

  itWith('koa-tutorial')("names only columns that KOA's table has", () => {
    const lines = readFileSync(dataFile('koa/nirc2-columns.tsv'), 'utf8').split('\n');
    const named = documented()
      .replace(/'\w*'|\bAND\b|role: \w+/g, '')
      .match(/\b(?:[a-z]\w*\b(?!:)|itime)/g);
    expect(new Set(named)).toEqual(new Set(COLUMNS.filter((name) => name !== 'filehand')));
    expect(lines.map((line) => line.split('\t')[0])).toEqual(expect.arrayContaining(named ?? []));
  });

  it('can be added to a table of links, where it gives a spectrum its arcs', async () => {
    const rows = [
      ['object', '06T08:00', 'medres', 'slit40', 60],
      ['object', '06T09:00', 'clear', 'none', 60],
      ['arclamp', '06T03:00', 'medres', 'slit40', 2],
      ['arclamp', '06T03:10', 'medres', 'slit80', 2],
      ['arclamp', '08T03:00', 'medres', 'slit40', 2],
      ['dark', '03T08:30', 'clear', 'none', 60.004],
      ['dark', '06T03:30', 'clear', 'none', 60.006],
      ['flatlamp', '20T08:30', 'clear', 'none', 5],
    ].map(([type, time, grism, slit, seconds], index) =>
      [`/koadata1/n${index}.fits`, type, `2014-09-${time}:00`, seconds, 1, 3, 16, 1024, 1024]
        .concat('wide', 'K + clear', grism, slit)
        .join(),
    );
    const csv = scratchFile('spectra.csv', [COLUMNS.join(), ...rows].join('\n'));
    // Nothing is fetched from there: a link is only an address.
    const links = `files: {column: filehand, url: '${shared.url}/elsewhere?file={path}'}`;
    for (const command of [
      ['ingest', csv, '--table', 'nirc2_spectra', '--descriptor', scratchFile('links.yaml', links)],
      ['publish', 'nirc2_spectra', '--descriptor', scratchFile('nirc2.yaml', documented())],
    ])
      expect(await almagest(...command)).toMatchObject({ status: 0, stderr: '' });

    const science = await expectWorkedOut('nirc2_spectra', '2014-09-06');
    expect(science.map(({ calibrations }) => calibrations.map(({ kind }) => kind))).toEqual([
      ['dark', 'arc'],
      ['lamp_on'],
    ]);
  });
});
