import { parse } from 'csv-parse/sync';
import type { Page } from 'playwright-core';
import { browserPages, button, downloadedRows, field, sees } from '../harness/browser';
import { publish } from '../harness/database';
import { describeWith } from '../harness/needs';
import { until } from '../harness/processes';
import { tap } from '../harness/shared';
import { addCondition, follow, type } from './person';

const NIGHT = "from koa_nirc2 where koaid like '%20140906%'";
const SHOWN =
  'koaid, airmass, camname, elaptime, filter, koaimtyp, progid, targname, ra, dec, utdatetime, filehand';
const inRegion = (shape: string) =>
  `select ${SHOWN} from koa_nirc2 where contains(point('icrs', ra, dec), ${shape}) = 1`;

async function fill(page: Page, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values)) await field(page, label).fill(value);
}

const ofTheNight = (page: Page) => addCondition(page, 'koaid', 'contains', '20140906');

/** Each kind of search in KOA's tutorial, as its ADQL and as steps in the form. */
const TUTORIAL: [kind: string, query: string, steps: (page: Page) => Promise<void>][] = [
  [
    'a night, with chosen columns',
    `select koaid, filehand ${NIGHT}`,
    async (page) => {
      await ofTheNight(page);
      await page.getByRole('button', { name: /^Columns/ }).click();
      await button(page, 'None').click();
      for (const name of ['koaid', 'filehand']) {
        await field(page, 'Find a column').fill(name);
        await page.getByRole('checkbox', { name }).check();
      }
      await page.keyboard.press('Escape');
    },
  ],
  [
    'all 312 columns',
    `select * ${NIGHT}`,
    async (page) => {
      await ofTheNight(page);
      await page.getByRole('button', { name: /^Columns/ }).click();
      await button(page, 'All').click();
      await button(page, 'Close').click();
    },
  ],
  [
    'the first 20',
    `select top 20 ${SHOWN} ${NIGHT} order by koaid`,
    async (page) => {
      await ofTheNight(page);
      await field(page, 'Most rows').fill('20');
      await page.getByRole('combobox', { name: 'Sort by' }).click();
      await page.keyboard.type('koai');
      await page.getByRole('option', { name: 'koaid', exact: true }).click();
    },
  ],
  [
    'a time range',
    `select ${SHOWN} from koa_nirc2 where utdatetime >= to_date('2014-09-06 03:00:0', 'yyyy-mm-dd HH24:MI:SS') and utdatetime <= to_date('2014-09-06 05:00:00', 'yyyy-mm-dd HH24:MI:SS')`,
    (page) => fill(page, { 'From (UT)': '2014-09-06 03:00', 'To (UT)': '2014-09-06 05:00' }),
  ],
  [
    'a program',
    `select ${SHOWN} from koa_nirc2 where progid = 'N153N2'`,
    (page) => fill(page, { Program: 'N153N2' }),
  ],
  [
    'a cone',
    inRegion("circle('icrs', 238.0 27.6, 0.5)"),
    (page) => fill(page, { 'Object or position': '15:52:00 +27:36:00', Radius: '30' }),
  ],
  [
    'a box',
    inRegion("box('icrs', 238.0 27.6, 0.5, 0.5)"),
    async (page) => {
      await field(page, 'Box').check();
      await field(page, 'Unit').selectOption('deg');
      await fill(page, { 'Object or position': '238.0 27.6', Width: '0.5', Height: '0.5' });
    },
  ],
  [
    'a polygon',
    inRegion("polygon('icrs',237.5 27.1 238.5 27.1 238.5 28.1 237.5 28.1)"),
    async (page) => {
      await field(page, 'Polygon').check();
      await fill(page, { Vertices: '237.5 27.1 238.5 27.1 238.5 28.1 237.5 28.1' });
    },
  ],
  [
    'a count',
    "select count(*) as total from koa_nirc2 where date_obs = to_date('2014-09-06', 'YYYY-MM-DD')",
    async (page) => {
      await fill(page, { 'From (UT)': '2014-09-06', 'To (UT)': '2014-09-06' });
      await field(page, 'Count only').check();
    },
  ],
];

describeWith('chromium')('the search form', () => {
  const open = browserPages();

  it.each(TUTORIAL)('gives the rows that TAP gives for %s', async (_, query, steps) => {
    const page = await open('/search?table=koa_nirc2');
    await steps(page);
    await button(page, 'Search').click();
    const expected: string[][] = parse(await tap.bytes({ query, format: 'csv' }));
    expect(expected.length).toBeGreaterThan(1);
    expect((await downloadedRows(page)).sort()).toEqual(expected.sort());
  });

  it('lives in its address: Back, a reload and a shared link', async () => {
    const page = await open('/search?table=messier&column=name&sort=name');
    for (const name of ['M31', 'M45']) {
      await fill(page, { 'Object or position': name, Radius: '5' });
      await page.keyboard.press('Enter');
      await page.getByRole('gridcell', { name }).waitFor();
    }
    await page.goBack();
    await page.getByRole('gridcell', { name: 'M31' }).waitFor();
    await page.reload();
    await page.getByRole('gridcell', { name: 'M31' }).waitFor();
    expect(await field(page, 'Object or position').inputValue()).toBe('M31');
    expect(await (await page.request.get('./api/jobs')).json()).toHaveLength(2);

    const other = await open(page.url());
    await other.getByRole('gridcell', { name: 'M31' }).waitFor();
    await button(other, 'Open in the editor').click();
    expect(await field(other, 'ADQL query').innerText()).toMatch(/CIRCLE\('ICRS', 10\.6\d*, 41\.2/);
  });

  it('lists a cone by separation, shows a typed unit in the menu, and is where Edit leads', async () => {
    const page = await open('/search?table=messier&column=name&column=ra&column=dec');
    await fill(page, { 'Object or position': '10.7 41.0', Radius: '1°' });
    await type(page, 'Radius', '2');
    expect(await field(page, 'Unit').inputValue()).toBe('deg');
    await type(page, 'Radius', '1°');
    await field(page, 'Add the separation from the centre').check();
    await button(page, 'Search').click();
    const rows = (await downloadedRows(page)).slice(1);
    expect(rows.map(([, name]) => name)).toEqual(['M32', 'M31', 'M110']);
    for (const [arcseconds, , ra, dec] of rows.map(
      (row) => row.map(Number) as [number, number, number, number],
    )) {
      const east = (ra - 10.7) * Math.cos(((dec + 41) / 360) * Math.PI);
      expect(arcseconds).toBeCloseTo(3600 * Math.hypot(east, dec - 41), 0);
    }

    await page.goto('./jobs');
    await follow(page, 'Edit');
    expect(await field(page, 'Radius').inputValue()).toBe('1°');
    await field(page, 'Unit').selectOption('arcmin');
    expect(await field(page, 'Radius').inputValue()).toBe('1');
    await button(page, 'Start afresh').click();
    await until(async () => (await field(page, 'Object or position').inputValue()) === '');
    await page.goBack();
    await until(async () => (await field(page, 'Radius').inputValue()) === '1');
  });

  it('compares text with a time of day only where the column is written so', async () => {
    await publish(
      'marked',
      ['clon text', 'ut text'],
      [
        ['00h42m26s', '00:42:26'],
        ['00h44m00s', '00:44:00'],
      ],
    );
    const page = await open('/search?table=marked&where=clon&is=%3E&value=00:43:00&run=1');
    await page.getByRole('region', { name: 'Result' }).getByText('cannot compare').waitFor();
    await page.goto('./search?table=marked&where=ut&is=%3E&value=00:43:00&run=1');
    expect((await downloadedRows(page)).slice(1)).toEqual([['00h44m00s', '00:44:00']]);
  });

  it('stops a list that cuts a value at its comma, and names values that differ in letter case', async () => {
    await publish('binned', ['binning text'], [['2,1'], ['1'], ['2'], ['full'], ['FULL']]);
    const page = await open('/search?table=binned');
    await addCondition(page, 'binning', 'in', '2,1, full');
    await sees(page, 'Some rows have “FULL”');
    await button(page, 'Search').click();
    await page.getByRole('region', { name: 'Result' }).getByText('“2,1” is one value').waitFor();
    await type(page, 'Value', '"2,1", full');
    await button(page, 'Search').click();
    expect((await downloadedRows(page)).flat().sort()).toEqual(['2,1', 'binning', 'full']);
  });

  it("keeps a table's conditions while another is chosen, and says when the form is ahead of its result", async () => {
    const page = await open('/search?table=messier&where=kind&is=contains&value=galaxy&run=1');
    await page.getByRole('grid').waitFor();
    await field(page, 'Table').selectOption('hipparcos');
    await sees(page, 'The form has changed since its result');
    expect(await field(page, 'Value').count()).toBe(0);
    await field(page, 'Table').selectOption('messier');
    expect(await field(page, 'Value').inputValue()).toBe('galaxy');
    expect(await page.getByText('The form has changed').count()).toBe(0);

    await field(page, 'Table').selectOption('hipparcos');
    await button(page, 'Start afresh').click();
    await page.getByRole('grid').waitFor({ state: 'detached' });
    await field(page, 'Table').selectOption('messier');
    expect(await field(page, 'Value').count()).toBe(0);
  });
});
