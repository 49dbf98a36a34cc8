import type { Page } from 'playwright-core';
import {
  browserPages,
  button,
  cellsIn,
  downloadedRows,
  field,
  runLink,
  sees,
} from '../harness/browser';
import { publish } from '../harness/database';
import { describeWith } from '../harness/needs';
import { until } from '../harness/processes';
import { tap } from '../harness/shared';
import { addCondition, jobsOf, type } from './person';

const COLUMNS = 'koaid, utdatetime, date_obs, airmass, ra, dec, elaptime';
const NIGHT = `select ${COLUMNS} from koa_nirc2 where koaid like '%20140906%'`;

interface Frame {
  id: string;
  time: number;
  airmass: number | null;
  ra: number;
  dec: number;
  elaptime: number;
}

const at = (hour: number) => Date.UTC(2014, 8, 6, hour);

async function foundIds(page: Page) {
  await button(page, 'Search').click();
  return (await downloadedRows(page))
    .slice(1)
    .map(([id]) => id)
    .sort();
}

describeWith('chromium')('typed conditions', () => {
  const open = browserPages();
  let night: Frame[];
  const idsOf = (test: (frame: Frame) => boolean) =>
    night
      .filter(test)
      .map(({ id }) => id)
      .sort();
  beforeAll(async () => {
    night = (await tap.rows(NIGHT)).map(
      ([id, time, , airmass, ra, dec, elaptime]) =>
        ({ id, time: Date.parse(`${time}Z`), airmass, ra, dec, elaptime }) as Frame,
    );
    await publish(
      'as_text',
      ['n int', 'flux text'],
      [
        [1, '9'],
        [2, '10'],
        [3, '<0.5'],
        [4, '1e2'],
        [5, '-'],
        [6, null],
        ...['0047+190', '1.2.3', 'E5', '1e', '2014-09-06', '.', '-1.5E+1', '+12.'].map(
          (text, n) => [7 + n, text],
        ),
      ],
      {
        columns: new Map([['flux', { type: 'text' }]]),
      },
    );
  });

  it('filters the grid by times, ranges, nulls, angles and plain numbers', async () => {
    const page = await open(runLink(NIGHT));
    const filters: [column: string, text: string, test: (frame: Frame) => boolean][] = [
      ['utdatetime', '>2014-09-06 10:00', ({ time }) => time > at(10)],
      ['airmass', '>1.1 <1.3', ({ airmass }) => airmass !== null && airmass > 1.1 && airmass < 1.3],
      ['airmass', 'null', ({ airmass }) => airmass === null],
      ['ra', '>15:52:00', ({ ra }) => ra > 238],
      ['dec', '<-00:30:00', ({ dec }) => dec !== null && dec < -0.5],
      ['elaptime', '1', ({ elaptime }) => elaptime === 1],
    ];
    expect(idsOf(filters[0][2])).toHaveLength(95);
    for (const [column, text, test] of filters) {
      await type(page, `Filter ${column}`, text);
      const lines = String(idsOf(test).length + 1);
      expect(idsOf(test).length).toBeLessThan(night.length);
      await until(
        async () => (await page.getByRole('grid').getAttribute('aria-rowcount')) === lines,
        10,
      );
      expect(idsOf(test)).toEqual(expect.arrayContaining(await cellsIn(page, 1)));
      await field(page, `Filter ${column}`).clear();
    }

    await type(page, 'Filter airmass', 'about 1');
    await sees(page, 'airmass needs a number');
    expect(await field(page, 'Filter airmass').getAttribute('aria-invalid')).toBe('true');
    expect(await page.getByRole('grid').getAttribute('aria-rowcount')).toBe(
      String(night.length + 1),
    );
  });

  it('compares numbers that are stored as text alike in the grid and the form, and warns', async () => {
    const page = await open('/search?table=as_text&run=1');
    await type(page, 'Filter flux', '>9');
    await sees(page, 'flux holds text');
    await until(async () => (await cellsIn(page, 1)).join() === '2,4,14', 10);
    await addCondition(page, 'flux', '>', '9');
    await page.getByRole('form').getByText('flux holds text').waitFor();
    await button(page, 'Search').click();
    await sees(page, /^3 rows/);
    expect(await cellsIn(page, 1)).toEqual(['2', '4', '14']);
  });

  it('says how the table spells a text that was typed in another letter case', async () => {
    const page = await open('/search?table=koa_nirc2&from=2014-09-06&to=2014-09-06');
    await type(page, 'Program', 'u427n2\n');
    await sees(page, 'progid has no “u427n2”. It has “U427N2”.');
    await type(page, 'Program', 'U427N2');
    await addCondition(page, 'camname', 'in', 'wide, medium');
    await addCondition(page, 'koaimtyp', '<>', 'DARK\n');
    await sees(page, 'It has “dark”.');
    await page.getByRole('button', { name: /^dark \d/ }).click();
    const rows = await tap.rows(NIGHT.replace(COLUMNS, 'koaid, progid, koaimtyp, camname'));
    const expected = rows
      .filter(
        ([, program, kind, camera]) =>
          program === 'U427N2' && kind !== 'dark' && camera !== 'narrow',
      )
      .map(([id]) => id);
    expect(expected.length).toBeGreaterThan(5);
    expect(await foundIds(page)).toEqual(expected.sort());
  });

  it('names the values of a list that no row has, and offers the spelling of the table', async () => {
    const page = await open('/search?table=hipparcos&column=hip');
    await addCondition(page, 'hd', 'in', '48915, HD172167, Polaris');
    await sees(page, 'No row has exactly “Polaris”.');
    await button(page, 'Search').click();
    await page.getByRole('alert').getByText('It has “HD 48915” and “HD 172167”.').waitFor();
    await button(page, 'Use that spelling').click();
    // Sirius and Vega.
    expect(await foundIds(page)).toEqual(['32349', '91262']);
  });

  it('takes a pasted column for a list, and says that a list is no part of a text', async () => {
    const page = await open('/search?table=messier&column=name', {
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    await addCondition(page, 'name', 'lacks', 'M1, M2');
    await sees(page, 'No row has “M1, M2”. For a list of whole texts, choose');
    await page.evaluate("navigator.clipboard.writeText('M1\\r\\nM2\\r\\n')");
    await page.keyboard.press('Control+A');
    await page.keyboard.press('Control+V');
    await addCondition(page, 'name', 'fits', 'M?');
    expect(await foundIds(page)).toEqual(['M3', 'M4', 'M5', 'M6', 'M7', 'M8', 'M9']);
  });

  it('searches times of day that are stored as text, also through midnight', async () => {
    const page = await open('/search?table=koa_nirc2&from=2014-09-06&to=2014-09-06');
    await addCondition(page, 'ut', 'range', '14:00-4:00');
    expect(await foundIds(page)).toEqual(idsOf(({ time }) => time >= at(14) || time <= at(4)));
    await button(page, 'Close').click();
    await field(page, 'Test').selectOption('=');
    await type(page, 'Value', '3:00');
    expect(await foundIds(page)).toEqual(idsOf(({ time }) => time < at(3) + 60_000));
  });

  it('keeps filters and the selection when a search is widened, and copies a range with Ctrl-C', async () => {
    const page = await open(
      '/search?table=messier&column=name&column=vmag&sort=-vmag&where=vmag&is=%3C&value=4&run=1',
      {
        permissions: ['clipboard-read', 'clipboard-write'],
      },
    );
    await type(page, 'Filter name', '!M45');
    const bright = (
      await tap.rows("select name, vmag from messier where vmag < 4 and name <> 'M45'")
    ).map((row) => row.join('\t'));
    await until(async () => (await cellsIn(page, 1)).length === bright.length);
    const names = page.locator('[role=gridcell][aria-colindex="2"]');
    await names.first().click();
    await names.last().click({ modifiers: ['Shift'] });
    await type(page, 'Value', '5\n');
    await until(async () => (await cellsIn(page, 1)).length > bright.length);
    await sees(page, `${bright.length} selected`);
    expect(await field(page, 'Filter name').inputValue()).toBe('!M45');
    await field(page, 'Only selected').check();
    await page.keyboard.press('Control+c');
    await sees(page, `Copied ${bright.length} rows`);
    const copied = await page.evaluate<string>('navigator.clipboard.readText()');
    expect(copied.trim().split('\n').sort()).toEqual(['name\tvmag', ...bright].sort());
  });

  it('searches a range of RA through zero, and says so where two conditions cannot', async () => {
    const page = await open('/search?table=koa_nirc2&from=2014-09-06&to=2014-09-06');
    await addCondition(page, 'ra', '=', '>=20h');
    await addCondition(page, 'ra', '=', '<4h');
    await sees(page, 'choose “is in the range” with 20h..4h');
    await button(page, 'Remove the condition').last().click();
    await type(page, 'Value', '20h..4h');
    expect(await foundIds(page)).toEqual(idsOf(({ ra }) => ra !== null && (ra >= 300 || ra <= 60)));
  });

  it('finds the whole day on a date column, and says so', async () => {
    const page = await open('/search?table=koa_nirc2');
    await type(page, 'From (UT)', '2014-09-06 03:00');
    await type(page, 'To (UT)', '2014-09-06 05:00');
    await field(page, 'Time column').selectOption('date_obs');
    await sees(page, 'date_obs has no time of day');
    expect(await foundIds(page)).toEqual(idsOf(() => true));
  });

  it("searches ObsCore by the observations' own times", async () => {
    const page = await open('/search?table=ivoa.obscore&column=obs_id');
    expect(await field(page, 'Time column').inputValue()).toBe('t_min');
    await type(page, 'From (UT)', '2014-09-06 08:00');
    await type(page, 'To (UT)', '6 Sep 2014 10:00');
    // 2014-09-06 is MJD 56906.
    const expected = (await tap.rows('select obs_id, t_min, t_max from ivoa.obscore'))
      .filter(
        ([, start, end]) =>
          Number(end ?? start) >= 56906 + 8 / 24 &&
          start !== null &&
          Number(start) <= 56906 + 10 / 24,
      )
      .map(([id]) => id);
    expect(expected.length).toBeGreaterThan(10);
    expect(await foundIds(page)).toEqual(expected.sort());
  });

  it('takes a column that is typed and not picked, and stops at a condition that is half filled in', async () => {
    const page = await open('/search?table=koa_nirc2&from=2014-09-06&to=2014-09-06');
    const isRefused = async (cause: string) => {
      await button(page, 'Search').click();
      await page.getByRole('alert').getByText(cause).first().waitFor();
      expect(await jobsOf(page)).toEqual([]);
    };
    await addCondition(page, 'airmas', '<', '1.2');
    await isRefused('has no column “airmas”');
    await button(page, 'Remove the condition').click();
    await addCondition(page, 'AIRMASS', '<');
    await isRefused('The condition on airmass has no value');
    await type(page, 'Value', '1.2');
    expect(await foundIds(page)).toEqual(idsOf(({ airmass }) => airmass !== null && airmass < 1.2));
  });

  it('keeps a typed column while the pointer passes over the list', async () => {
    const page = await open('/search?table=messier');
    await button(page, 'Add a condition').click();
    const column = page.getByRole('combobox', { name: 'Column', exact: true });
    await column.pressSequentially('vmag');
    await page.getByRole('listbox').getByRole('option').nth(1).hover();
    await page.getByRole('listbox').getByRole('option').nth(2).hover();
    await page.keyboard.press('Tab');
    expect(await column.inputValue()).toBe('vmag');
  });

  it('has the answer in view after Search at the end of a long form', async () => {
    const page = await open('/search?table=koa_nirc2&from=2014-09-06&to=2014-09-06', {
      viewport: { width: 1280, height: 800 },
    });
    for (const column of ['koaid', 'filter', 'progid']) await addCondition(page, column, 'known');
    await button(page, 'Search').click();
    const count = page.getByText(`${night.length} rows`, { exact: true });
    await count.waitFor();
    expect((await count.boundingBox())?.y).toBeGreaterThan(0);
    expect((await count.boundingBox())?.y).toBeLessThan(400);
  });
});
