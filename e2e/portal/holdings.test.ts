import { browserPages, button, downloadedRows, field, sees } from '../harness/browser';
import { publish } from '../harness/database';
import { describeWith } from '../harness/needs';
import { portalUrl } from '../harness/portal-url';
import { until } from '../harness/processes';
import { tap } from '../harness/shared';
import { separation, type Position } from '../harness/sphere';
import { addCondition, type } from './person';

const statisticsOf = async (table: string) =>
  (await fetch(`${portalUrl()}/api/statistics?table=${table}`)).json();

it('gives exact statistics for each type of column, and new ones after a load', async () => {
  const columns = [
    'id long',
    'kind text',
    'flag boolean',
    'day date',
    'flux double[]',
    'none float',
  ];
  await publish('with_statistics', columns, [
    ['9007199254740993', 'b', true, '2020-02-29', [1, 2], null],
    ['-4', 'a', true, null, null, null],
    ['7', 'b', false, '1999-12-31', [3], null],
    ['8', null, null, '2001-01-01', [4], null],
  ]);
  expect(await statisticsOf('with_statistics')).toMatchObject({
    rows: 4,
    isPartial: false,
    columns: [
      { nulls: 0, range: ['-4', '9007199254740993'] },
      {
        nulls: 1,
        values: [
          ['b', 2],
          ['a', 1],
        ],
        hasMoreValues: false,
      },
      {
        nulls: 1,
        values: [
          ['true', 2],
          ['false', 1],
        ],
      },
      { nulls: 1, range: ['1999-12-31', '2020-02-29'] },
      { nulls: 1 },
      { nulls: 4 },
    ],
  });
  await publish('with_statistics', ['id long'], [['1']]);
  await until(async () => (await statisticsOf('with_statistics')).rows === 1, 5);
});

describeWith('chromium')('what the archive holds', () => {
  const open = browserPages();

  it('shows each table on the first page, and counts a name in all of them', async () => {
    const page = await open('/');
    const times = (await tap.column('select utdatetime from koa_nirc2')).map(String).sort();
    const frames = page
      .getByRole('listitem')
      .filter({ has: page.getByRole('heading', { name: 'koa_nirc2', exact: true }) });
    await sees(page, 'What is here');
    // Other suites publish tables too.
    while ((await frames.count()) === 0)
      await page.getByRole('button', { name: 'Show more' }).click();
    await frames.getByRole('img', { name: 'Sky coverage' }).waitFor();
    expect(await frames.innerText()).toMatch(/Synthetic data.*20,000 rows/s);
    expect(await frames.innerText()).toContain(
      `${times[0].slice(0, 10)} to ${times.at(-1)?.slice(0, 10)}`,
    );

    await type(page, 'Object or position', 'M45');
    await field(page, 'Within').selectOption('1°');
    await button(page, 'Search all tables').click();
    const [centre] = await tap.rows("select ra, dec from messier where name = 'M45'");
    const near = (await tap.rows('select hip, ra, dec from hipparcos'))
      .filter(
        ([, ...star]) =>
          separation(star as unknown as Position, centre as unknown as Position) <= 1,
      )
      .map(([hip]) => String(hip));
    await page.getByRole('link', { name: '1 row messier' }).waitFor();
    await page.getByRole('link', { name: `${near.length} rows hipparcos` }).click();
    expect(
      (await downloadedRows(page))
        .slice(1)
        .map(([hip]) => hip)
        .sort(),
    ).toEqual(near.sort());
  });

  it("shows a column's values and nulls in Tables, and suggests them in a condition", async () => {
    const rows = await tap.rows('select filter, airmass from koa_nirc2');
    const inKs = rows.filter(([filter]) => filter === 'Ks + clear').length;
    const airmasses = rows.flatMap(([, airmass]) => airmass ?? []) as number[];
    const page = await open('/tables?table=koa_nirc2');
    await type(page, 'Find a column', 'airmass');
    const first = page.locator('tbody tr').first();
    await first.getByText(`${Math.min(...airmasses)} to ${Math.max(...airmasses)}`).waitFor();
    expect(await first.innerText()).toContain(
      `${Math.round(100 - (100 * airmasses.length) / rows.length)}% empty`,
    );

    await page.getByRole('link', { name: 'Search it' }).click();
    await addCondition(page, 'filter', '=', 'ks');
    await sees(page, 'No row has exactly “ks”');
    await button(page, `Ks + clear ${inKs.toLocaleString('en')}`).click();
    await button(page, 'Search').click();
    await sees(page, `${inKs.toLocaleString('en')} rows`);
  });

  it('offers the exact name first, and empty columns last', async () => {
    await publish(
      'ranked',
      ['ra_none double', 'spectral text', 'ra_error double', 'ra double'],
      [[null, 'G', 1, 2]],
    );
    const page = await open('/search?table=ranked');
    await page.getByRole('combobox', { name: 'Sort by' }).pressSequentially('ra');
    await page.getByRole('listbox').getByText('Empty').waitFor();
    const names = await page.getByRole('listbox').locator('[slot=label]').allInnerTexts();
    expect(names.map((name) => name.split(' ')[0])).toEqual([
      'ra',
      'ra_error',
      'spectral',
      'ra_none',
    ]);
  });
});
