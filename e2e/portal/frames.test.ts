import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { browserPages, button, download, field, runLink, sees } from '../harness/browser';
import { publish } from '../harness/database';
import { describeWith } from '../harness/needs';
import { portalUrl } from '../harness/portal-url';
import { until } from '../harness/processes';
import { python } from '../harness/python';
import { almagest, scratchFile, scratchFolder, tap } from '../harness/shared';
import { expectExtent, publishNumberedFrames, type Extent } from './numbered-frames';

function unzip(path: string) {
  return python<Record<string, string>>('discovery.unzip', `file://${path}`);
}

async function ingest(table: string, csv: string, descriptor: string) {
  const [rows, choices] = [scratchFile('rows.csv', csv), scratchFile('table.yaml', descriptor)];
  const loaded = await almagest('ingest', rows, '--table', table, '--descriptor', choices);
  if (loaded.status !== 0) throw new Error(loaded.stderr);
  await until(async () => (await tap.sync({ query: `select top 0 * from ${table}` })).ok);
}

/** The width and height of what is drawn in the colour of selected rows, as shares of the map's height. */
function sizeOfSelection(map: Locator) {
  return map.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
    const { width, height } = canvas;
    const data =
      canvas.getContext('2d')?.getImageData(0, 0, width, height).data ?? new Uint8ClampedArray();
    const places = [...new Uint32Array(data.buffer).entries()].flatMap(([place, colour]) =>
      colour === 0xff2b9ef5 ? [place] : [],
    );
    const spread = (values: number[]) => (Math.max(...values) - Math.min(...values)) / height;
    return [
      spread(places.map((place) => place % width)),
      spread(places.map((place) => Math.floor(place / width))),
    ];
  });
}

describeWith('chromium')('footprints', () => {
  const open = browserPages();

  it('are drawn across RA 0, around a pole and at 10″, without a column of positions', async () => {
    const [east, north] = [4 / 3600, 3 / 3600];
    await publish(
      'fields_on_sky',
      ['name text', 's_region text'],
      [
        [
          'at RA 0',
          `Polygon ICRS ${360 - east} ${-north} ${east} ${-north} ${east} ${north} ${360 - east} ${north}`,
        ],
        ['at the pole', 'Circle ICRS 0 90 0.5'],
        ['unknown', 'somewhere'],
      ],
    );
    const page = await open(runLink('select * from fields_on_sky order by name desc'));
    const map = page.getByRole('application', { name: 'Sky map' });
    await sees(page, '1 footprint cannot be read');
    // A view has 2.4 radii from top to bottom, and the box of 8″ × 6″ has a radius of 5″.
    for (const [name, width, height] of [
      ['at RA 0', 8 / 12, 6 / 12],
      ['at the pole', 2 / 2.4, 2 / 2.4],
    ] as const) {
      await page.getByRole('gridcell', { name }).click();
      await button(page, 'Go to selected').click();
      await until(async () => {
        const drawn = await sizeOfSelection(map);
        return Math.hypot(drawn[0] - width, drawn[1] - height) < 0.02;
      });
      await button(page, 'Clear').click();
    }
  });
});

describeWith('chromium', 'python')("a frame's calibrations and products", () => {
  const open = browserPages();
  const NIGHT = `name,path,kind,filter,mjd
one,one.dat,object,K,100.5
two,two.dat,object,J,100.6
near dark,near.dat,dark,none,100.25
late dark,late.dat,dark,none,103.5
old dark,old.dat,dark,none,50
flat,flat.dat,flat,K,100.75
`;
  const RULES = `calibrations:
  time: mjd
  kinds:
    dark: {where: kind = 'dark', days: 5, take: 5}
    flat: {where: kind = 'flat', match: filter, days: 5, take: 5}
`;
  const contents = (...names: string[]) =>
    Object.fromEntries(names.map((name) => [`${name}.dat`, name]));
  const openRow = (page: Page, row: number) => button(page, `Open row ${row}`).click();

  beforeAll(async () => {
    const root = scratchFolder();
    for (const name of ['one', 'two', 'near', 'late', 'old', 'flat', 'clean'])
      writeFileSync(join(root, `${name}.dat`), name);
    const files = `files: {column: path, root: ${root}}\n`;
    await publish('night_reduced', ['raw text', 'path text'], [['one', 'clean.dat']], {
      files: { column: 'path', root },
    });
    await ingest(
      'night_raw',
      NIGHT,
      `${files}principal: [name, kind]\n${RULES}products: [{table: night_reduced, match: {name: raw}}]`,
    );
    await publish('night_linked', ['path text'], [['one.fits']], {
      files: { column: 'path', url: 'https://archive.example/get/{path}' },
    });
  });

  it('are listed in its details, and come with its downloads', async () => {
    // The file column is no principal one, so the form has to add it.
    const page = await open('/search?table=night_raw&where=kind&is==&value=object&sort=name&run=1');
    await openRow(page, 1);
    await page.getByText('dark · 2 files').click();
    expect(
      await page.getByRole('list', { name: 'dark' }).getByRole('listitem').allTextContents(),
    ).toEqual([
      'near.dat6 hours before the frame · 4 bytes',
      'late.dat3 days after the frame · 4 bytes',
    ]);
    expect(readFileSync(await download(page, 'clean.dat'), 'utf8')).toBe('clean');
    expect(
      await unzip(
        await download(page, 'Download with its calibrations and products (ZIP, 20 bytes)'),
      ),
    ).toEqual({
      ...contents('one', 'near', 'late', 'flat'),
      'night_reduced/clean.dat': 'clean',
      'MANIFEST.csv': expect.stringContaining('one.dat,flat,flat,flat.dat'),
    });
    await button(page, 'Close').click();
    await openRow(page, 2);
    await sees(page, 'Not found: flat.');
    await button(page, 'Close').click();

    await button(page, 'Download…').click();
    await field(page, 'With calibrations').check();
    await sees(page, 'Not found: flat for 1 frame.');
    expect(await unzip(await download(page, 'ZIP'))).toEqual({
      ...contents('one', 'two', 'near', 'late', 'flat'),
      'MANIFEST.csv': expect.stringContaining('not found'),
    });
    await field(page, 'With products').check();
    await sees(page, '6 files');
    expect(readFileSync(await download(page, 'curl script'), 'utf8')).toContain(
      '/files/night_reduced/clean.dat',
    );
  });

  it('are not offered without rules, nor is a ZIP or a viewer for files in another archive', async () => {
    const page = await open(runLink('select path from night_linked'));
    await openRow(page, 1);
    const link = page.getByRole('link', { name: 'Get the file from archive.example' });
    expect(await link.getAttribute('href')).toBe('https://archive.example/get/one.fits');
    expect(await button(page, 'Open in the viewer').count()).toBe(0);
    await button(page, 'Close').click();
    expect(readFileSync(await download(page, 'List of URLs'), 'utf8')).toMatch(/one\.fits\n$/);
    expect(await button(page, 'ZIP').or(field(page, 'With calibrations')).count()).toBe(0);
  });
});

describeWith('chromium', 'python')('a target list', () => {
  const open = browserPages();
  let root: string;
  beforeAll(async () => {
    root = await publishNumberedFrames('listed_frames');
  });

  const search = (more: Record<string, string> = {}) => {
    // The first lies on two frames, and the second 1.8″ north of a third one's middle.
    const targets = "first <&> 'one',150,10\nsecond,200,10.0005\nthird,100,0";
    return `/search?${new URLSearchParams({ table: 'listed_frames', shape: 'list', targets, radius: '0.5', run: '1', ...more })}`;
  };
  const cutouts = async (page: Page) =>
    Object.entries(
      await python<Record<string, Extent>>(
        'viewer_frames.extents_in_zip',
        await download(page, 'ZIP of cutouts'),
      ),
    );

  it('gives all matched files and cutouts, also where the page has none of the rows', async () => {
    const page = await open(search({ count: '1' }));
    const names = ['a 1+.fits', 'b.fits', 'c.fits'];
    expect(await unzip(await download(page, 'ZIP'))).toEqual(
      Object.fromEntries(names.map((name) => [name, readFileSync(join(root, name), 'latin1')])),
    );
    await sees(page, /Up to 3 cutouts: .* MANIFEST\.csv in the ZIP says which could not be made/);
    await field(page, 'Size (″)').fill('2');
    const found = await cutouts(page);
    expect(found.map(([name]) => /first|second/.exec(name)?.[0])).toEqual([
      'first',
      'first',
      'second',
    ]);
    expectExtent(found[0][1], [50.5, 70.5, 35.5, 55.5]);
    // The middle of b lies 0.001° cos 10° further east, which is 35.5 pixels.
    expectExtent(found[1][1], [86, 106, 35.5, 55.5]);
    expectExtent(found[2][1], [50.5, 70.5, 53.5, 73.5]);
  });

  it("warns of cutouts around a name that only the telescope's pointings place", async () => {
    const targets = 'HR 8799\ntyped,238,27.6\nNowhere';
    const page = await open(search({ table: 'koa_nirc2', targets, radius: '30', nearest: '1' }));
    await sees(page, 'from koa_nirc2: where the telescope pointed, which may be off the target');
    await sees(page, '1 line left out, and not searched');
    await button(page, 'Download…').click();
    await sees(page, /For “HR 8799”, the position is where the telescope pointed.*larger size/);
    await page.keyboard.press('Escape');

    await field(page, 'Filter target').fill('typed');
    await page.getByRole('gridcell', { name: 'HR 8799' }).first().waitFor({ state: 'detached' });
    await button(page, 'Download…').click();
    await sees(page, /\d+ cutouts?:/);
    expect(await page.getByText('a small cutout may miss').count()).toBe(0);
  });

  it('cuts only the selected rows, and shows why the service refuses', async () => {
    const page = await open(search(), { provokes: /status of 4/ });
    await page.getByRole('gridcell', { name: 'b.fits' }).click();
    await button(page, 'Download…').click();
    await field(page, 'Size (″)').fill('1');
    const found = await cutouts(page);
    expect(found).toHaveLength(1);
    expectExtent(found[0][1], [91, 101, 40.5, 50.5]);

    await page.route('**/soda/zip', (route) =>
      route.continue({ url: `${portalUrl()}/soda/zip?table=nowhere` }),
    );
    await button(page, 'ZIP of cutouts').click();
    await page
      .getByRole('alert')
      .getByText(/The download failed\..*(TABLE|nowhere)/)
      .waitFor();
  });
});
