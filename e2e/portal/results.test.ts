import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import {
  browserPages,
  button,
  cellsIn,
  download,
  downloadedRows,
  drag,
  field,
  runLink,
  sees,
  seriousViolations,
} from '../harness/browser';
import { publish } from '../harness/database';
import { describeWith, itWith } from '../harness/needs';
import { until } from '../harness/processes';
import { python } from '../harness/python';
import { shared, tap } from '../harness/shared';

const MARKUP = '<img src=x onerror="document.title=1"><b>bold</b>';

describeWith('chromium')('results', () => {
  const open = browserPages();

  it('shows markup as text, keeps 64-bit digits, and guards only the CSV for spreadsheets', async () => {
    await publish(
      'in_cells',
      ['id long', 'note text'],
      [
        ['9007199254740993', MARKUP],
        ['9007199254740992', '=1+1'],
        ['-5', '-2,"x" 12345678901234567,'],
      ],
    );
    const page = await open(
      runLink('select id, note as "<i>@n</i>" from in_cells order by note desc'),
    );
    await page.getByRole('button', { name: 'id', exact: true }).click();
    expect(await cellsIn(page, 1)).toEqual(['-5', '9007199254740992', '9007199254740993']);
    expect(await cellsIn(page, 2)).toEqual(['-2,"x" 12345678901234567,', '=1+1', MARKUP]);
    await field(page, 'Filter id').fill('>9007199254740992');
    await sees(page, '1 pass the filters');
    await page.getByRole('grid').press('Enter');
    expect(await page.getByRole('dialog').innerText()).toContain(MARKUP);
    expect(await page.locator('main b, main i, [role=dialog] :is(b, i, img)').count()).toBe(0);
    await page.keyboard.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'detached' });

    await button(page, 'Remove the filter on id').click();
    const notes = (rows: string[][]) => Object.fromEntries(rows.slice(1));
    expect(notes(await downloadedRows(page))).toMatchObject({ '9007199254740992': '=1+1' });
    expect(
      notes(parse(readFileSync(await download(page, 'CSV for spreadsheets')), { bom: true })),
    ).toEqual({
      '9007199254740993': MARKUP,
      '9007199254740992': "'=1+1",
      '-5': `'-2,"x" 12345678901234567,`,
    });
    await sees(page, 'Import id as text');
    const policy = (await page.request.get('./query')).headers()['content-security-policy'];
    expect(policy).toMatch(/script-src 'self'( 'sha256-\S+')+;/);
  });

  itWith('python')(
    "opens a frame, and downloads the selected frames' very bytes as a ZIP",
    async () => {
      const query =
        "select top 5 koaid, filehand from koa_nirc2 where koaid like '%20140906%' order by 1";
      const paths = (await tap.rows(query)).slice(1, 3).map(([, path]) => String(path).slice(1));
      const page = await open(runLink(query));
      await button(page, 'Open row 1').click();
      await until(() =>
        page
          .getByAltText('Preview of the frame')
          .evaluate((image: HTMLImageElement) => image.naturalWidth === 120),
      );
      await page.getByText('FITS header').click();
      await sees(page, /KOAID {3}= 'N2.20140906/);
      await button(page, 'Close').click();

      for (const key of ['ArrowDown', 'Space', 'Shift+ArrowDown'])
        await page.getByRole('grid').press(key);
      await button(page, 'Download…').click();
      await sees(page, '2 files, 63.4 kB');
      expect(await python('discovery.unzip', `file://${await download(page, 'ZIP')}`)).toEqual(
        Object.fromEntries(
          paths.map((path) => [path, readFileSync(join(shared.home, 'sample', path), 'latin1')]),
        ),
      );
    },
  );

  it('holds few cells of a large result, and says when it has only a part', async () => {
    const page = await open(
      runLink(
        'select hip, ra, dec, vmag from hipparcos, (select top 2 name from messier) as twice order by hip',
      ),
    );
    await sees(page, 'This page holds the first 200,000 rows');
    await page.getByRole('grid').press('End');
    await button(page, 'Open row 200000').waitFor();
    expect(await page.getByRole('gridcell').count()).toBeLessThan(300);

    await field(page, 'Filter vmag').fill('<0');
    await sees(page, 'pass the filters');
    await button(page, 'Download…').click();
    await sees(page, /filtered rows, among the first 200,000; the rest were not filtered/);
    await page.getByLabel(/^All .*more than this page holds/).check();
    expect(await button(page, 'Copy to the clipboard').isDisabled()).toBe(true);
  });

  it('marks a filter that it does not understand, and leaves it out', async () => {
    const page = await open(runLink('select hip, hd, vmag from hipparcos where vmag < 2'));
    await field(page, 'Filter vmag').pressSequentially('>bright');
    await sees(page, /vmag >bright · Not applied/);
    expect(await field(page, 'Filter vmag').getAttribute('aria-invalid')).toBe('true');
    expect(await page.getByText(/pass(es)? the filters/).count()).toBe(0);
    await field(page, 'Filter hd').pressSequentially('>100000');
    await page.locator('.chip.warm', { hasText: 'hd >100000 ·' }).waitFor();
  });

  it('keeps filters, sort, selection, columns and plot through a reload, Back and a visit to Tables', async () => {
    const query = 'select name, vmag, major_axis, kind from messier';
    const brightest = await tap.column(
      'select top 3 name from messier where vmag < 5 order by vmag',
    );
    const page = await open('/query');
    await field(page, 'ADQL query').fill(`${query} `);
    await page.keyboard.press('Control+Enter');
    await field(page, 'Filter vmag').pressSequentially('<5');
    await page.getByRole('button', { name: 'vmag mag' }).click();
    await page.getByRole('gridcell', { name: String(brightest[1]), exact: true }).click();
    await field(page, 'Width of name').press('ArrowRight');
    const width = await field(page, 'Width of name').getAttribute('aria-valuenow');
    await button(page, 'Flip x').click();
    await button(page, 'Columns…').click();
    await page.getByRole('checkbox', { name: 'kind' }).uncheck();
    await button(page, 'Close').click();

    const expectAllKept = async () => {
      await button(page, 'Flip x').and(page.locator('[aria-pressed=true]')).waitFor();
      expect(await field(page, 'Filter vmag').inputValue()).toBe('<5');
      expect((await cellsIn(page, 1)).slice(0, 3)).toEqual(brightest);
      expect(
        await page.locator('[aria-selected=true] [aria-colindex="2"]').allTextContents(),
      ).toEqual([brightest[1]]);
      expect(await field(page, 'Width of name').getAttribute('aria-valuenow')).toBe(width);
      expect(await field(page, 'Filter kind').count()).toBe(0);
    };
    await page.reload();
    await expectAllKept();
    await page.getByRole('navigation').getByRole('link', { name: 'Tables' }).click();
    await page.waitForURL(/tables/);
    await page.goBack();
    await expectAllKept();
  });

  it('keeps filters, sort and selection when columns come and go, and past a run without rows', async () => {
    const page = await open('/query');
    const run = async (query: string) => {
      await field(page, 'ADQL query').fill(`${query} `);
      await page.keyboard.press('Control+Enter');
    };
    const selected = (column: number) =>
      page.locator(`[aria-selected=true] [aria-colindex="${column + 1}"]`).allTextContents();
    await run('select kind, name, vmag from messier');
    await field(page, 'Filter vmag').pressSequentially('<5');
    await page.getByRole('button', { name: 'vmag mag' }).click();
    for (const name of ['M45', 'M31'])
      await page.getByRole('gridcell', { name, exact: true }).click();
    await run('select kind, name, vmag from messier where vmag < -9');
    await sees(page, 'No rows match');

    await run('select vmag, major_axis, name from messier order by name desc');
    await sees(page, '2 selected');
    expect(await field(page, 'Filter vmag').inputValue()).toBe('<5');
    expect(await selected(3)).toEqual(['M45', 'M31']);

    await run("select vmag, name from messier where name <> 'M45'");
    await button(page, 'Reselect 1').click();
    expect(await selected(2)).toEqual(['M31']);
  });

  it('filters by a pasted column, and adds the rows of each filter to the selection', async () => {
    const page = await open(runLink('select name from messier'));
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await field(page, 'Filter name').click();
    await page.evaluate(() => navigator.clipboard.writeText('M1\r\nM10\r\n'));
    await page.keyboard.press('Control+V');
    await sees(page, '2 pass the filters');
    await field(page, 'All').check();
    await field(page, 'Filter name').fill('M45');
    await sees(page, '1 pass');
    await field(page, 'All').check();
    await sees(page, '3 selected, 2 of them hidden');
  });

  it('closes a panel at Back on a phone, and leaves no step behind when it is closed', async () => {
    const page = await open('/tables');
    await page.setViewportSize({ width: 390, height: 800 });
    await page.goto(`.${runLink('select name from messier')}`);
    for (const close of [() => page.goBack(), () => button(page, 'Close').click()]) {
      await button(page, 'Download…').click();
      await page.getByRole('dialog').waitFor();
      await close();
      await page.getByRole('dialog').waitFor({ state: 'detached' });
      await page.waitForFunction(() => !('sheets' in history.state));
      await sees(page, '110 rows');
    }
    await page.goBack();
    await page.waitForURL(/tables/);
  });

  it('finds a column among many, and resizes it by dragging', async () => {
    const page = await open(runLink('select top 20 * from koa_nirc2'));
    await button(page, 'Columns…').click();
    await page.keyboard.type('filehand');
    await page.keyboard.press('Enter');
    const heading = page.getByRole('columnheader', { name: 'filehand' });
    await heading.waitFor();
    const before = (await heading.boundingBox())?.width ?? NaN;
    await drag(field(page, 'Width of filehand'), [0.5, 0.3], [-9.5, 0.3]);
    // The handle is 9 pixels wide.
    expect((await heading.boundingBox())?.width).toBe(before - 90);
  });

  it.each([
    [390, 'dark'],
    [1280, 'light'],
  ] as const)(
    'fits %d px and has no serious violation in its views, in %s',
    async (width, colorScheme) => {
      const page = await open(
        runLink(
          "select top 4 utdatetime, airmass, filter, filehand from koa_nirc2 where ra between 237 and 239 and koaid like '%20140906%'",
        ),
        { viewport: { width, height: 800 }, colorScheme },
      );
      const expectNoFault = async () => {
        expect(await seriousViolations(page)).toEqual([]);
        expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
      };
      await field(page, 'Filter airmass').fill('about 1');
      await field(page, 'colour').selectOption('filter');
      await expectNoFault();
      await button(page, 'Previews').click();
      await page.getByAltText('Preview of the frame').first().click();
      await expectNoFault();
      await button(page, 'Columns…').click();
      await expectNoFault();
    },
  );

  it.each([
    '/search?table=koa_nirc2&at=238+27.6&radius=50&run=1',
    runLink('select *\nfrom hipparcos\nwhere vmag < 4\norder by vmag'),
  ])('has the count and the first rows in view at 1280 × 800, for %s', async (path) => {
    const page = await open(path, { viewport: { width: 1280, height: 800 } });
    for (const part of [
      button(page, 'Open row 3'),
      page.getByRole('status').getByText(/^[\d,]+ rows$/),
    ]) {
      const { y = NaN, height = NaN } = (await part.boundingBox()) ?? {};
      expect([y >= 0, y + height <= 800]).toEqual([true, true]);
    }
  });
});
