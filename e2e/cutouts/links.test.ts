// DataLink's rows for frames that have calibrations and products. All files are synthetic.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { publish } from '../harness/database';
import { itWith } from '../harness/needs';
import { until } from '../harness/processes';
import { describeWithEachPython } from '../harness/python';
import { almagest, scratchFile, scratchFolder, shared, tap } from '../harness/shared';
import { stilts } from '../harness/stilts';
import { squareImage, TANGENT_WCS } from './folder';

const FRAME = 'linked+1.fits';
const OTHERS = Array.from({ length: 21 }, (_, index) => `linked-other${index}.fits`);

const linksUrl = (...ids: string[]) =>
  `${shared.url}/datalink?${new URLSearchParams(ids.map((id) => ['ID', id]))}`;

async function linksOf(...ids: string[]) {
  const text = await (await fetch(`${linksUrl(...ids)}&RESPONSEFORMAT=csv`)).text();
  return parse<Record<string, string>>(text, { columns: true });
}

/** A folder of images, by their names and their OBJECT. */
function folderWith(objects: Record<string, string>) {
  const root = scratchFolder();
  for (const [name, OBJECT] of Object.entries(objects))
    writeFileSync(join(root, name), squareImage(100, { ...TANGENT_WCS, OBJECT }));
  return { column: 'file', root };
}

beforeAll(async () => {
  // The product has its frame's path, in another table.
  await publish('linked_reduced', ['file text', 'raw text'], [[FRAME, FRAME]], {
    files: folderWith({ [FRAME]: 'product' }),
  });
  const objects = {
    ...Object.fromEntries(OTHERS.map((name) => [name, 'other'])),
    [FRAME]: 'frame',
    'linked-dark.fits': 'dark',
  };
  const files = folderWith(objects);
  const dark = { name: 'dark', role: 'dark', match: [], within: [], days: 1, take: 1 } as const;
  for (const [table, divisor] of Object.entries({ linked_raw: 1, linked_faulty: 0 }))
    await publish(
      table,
      ['file text', 'type text', 'mjd double', 'divisor int'],
      [...Object.entries(objects), ['linked-lost.fits', 'other']].map((row) => [
        ...row,
        60_000,
        divisor,
      ]),
      {
        files,
        calibrations: {
          time: 'mjd',
          kinds: [{ ...dark, where: "1 / divisor > 0 and type = 'dark'" }],
        },
        products: [{ table: 'linked_reduced', match: [{ frame: 'file', product: 'raw' }] }],
      },
    );
});

const idIn = (table: string, file: string) =>
  `ivo://x-unregistered/${table}?${encodeURIComponent(file)}`;

describeWithEachPython()('in pyvo', (python) => {
  it.each([0, OTHERS.length])('each link cuts its own file, beside %i more IDs', async (count) => {
    const ids = [FRAME, ...OTHERS.slice(0, count)].map((file) => idIn('linked_raw', file));
    const objects = {
      ...{ '#this': 'frame', '#preview': 'frame', '#auxiliary': 'frame', '#cutout': 'frame' },
      ...{ '#dark': 'dark', '#derivation': 'product' },
    };
    expect(await python('cutouts.from_related_links', shared.url, ids, [150, 2, 0.002])).toEqual([
      objects,
      objects,
    ]);
  });
});

describe('a rule that fails', () => {
  const ids = [idIn('linked_faulty', FRAME), idIn('linked_raw', FRAME)];

  it('gives its cause, and leaves all other links', async () => {
    const links = await linksOf(...ids);
    const own = ['#this', '#preview', '#auxiliary', '#cutout'].map((term) => [term, '']);
    const cause = expect.stringMatching(/^FatalFault: The search for calibrations failed.*zero/);
    expect(links.map(({ semantics, error_message }) => [semantics, error_message])).toEqual([
      ...[...own, ['#dark', cause], ['#derivation', '']],
      ...[...own, ['#dark', ''], ['#derivation', '']],
    ]);
  });

  itWith('stilts')('is told so that datalinklint finds no fault', async () => {
    const report = await stilts('datalinklint', `votable=${linksUrl(...ids)}`);
    expect(report).toContain('Totals: Errors: 0; Warnings: 0;');
  });
});

it('a cutout of a row without its file says so', async () => {
  const ID = idIn('linked_raw', 'linked-lost.fits');
  const response = await fetch(`${shared.url}/soda?${new URLSearchParams({ ID })}`);
  expect([response.status, await response.text()]).toEqual([
    404,
    expect.stringContaining('lacks the file of this row'),
  ]);
});

it('a table of headers offers no cutout of a file without a WCS', async () => {
  const { root } = folderWith({ 'with-wcs.fits': 'a' });
  writeFileSync(join(root, 'without-wcs.fits'), squareImage(100, { OBJECT: 'b' }));
  const descriptor = scratchFile('linked_headers.yaml', `files: {column: filehand, root: ${root}}`);
  const options = ['--headers', '--table', 'linked_headers', '--descriptor', descriptor];
  expect((await almagest('ingest', root, ...options)).status).toBe(0);
  await until(async () => (await tap.sync({ query: 'select 1 from linked_headers' })).ok);
  const termsOf = async (file: string) => {
    const [id] = await tap.column(
      `select filehand from linked_headers where filehand like '%${file}'`,
    );
    return (await linksOf(String(id))).map(({ semantics }) => semantics);
  };
  expect(await termsOf('with-wcs.fits')).toEqual(['#this', '#preview', '#auxiliary', '#cutout']);
  expect(await termsOf('without-wcs.fits')).toEqual(['#this', '#preview', '#auxiliary']);
});
