import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import type { Page } from 'playwright-core';
import {
  browserPages,
  button,
  cellsIn,
  download,
  downloadedRows,
  field,
  runLink,
  sees,
} from '../harness/browser';
import { publish } from '../harness/database';
import { describeWith, itWith } from '../harness/needs';
import { run, until } from '../harness/processes';
import { describeWithEachPython, python } from '../harness/python';
import { scratchFolder, shared, tap } from '../harness/shared';

const MARKUP = '<img src=x onerror="document.title=1"><b>bold</b>';

async function dragAcross(page: Page, surface: ReturnType<Page['locator']>, [from, to]: number[]) {
  const { x, y, width, height } = (await surface.boundingBox()) ?? {
    x: 0,
    y: 0,
    width: 0,
    height: 0,
  };
  await page.mouse.move(x + from * width + 8, y + height - 8);
  await page.mouse.down();
  await page.mouse.move(x + to * width - 8, y + 8, { steps: 2 });
  await page.mouse.up();
}

/** Whether a canvas has any pixel in the colour of selected rows. */
function showsSelection(surface: ReturnType<Page['locator']>) {
  return surface.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
    const pixels =
      canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height).data ??
      new Uint8ClampedArray();
    return new Uint32Array(pixels.buffer).includes(0xff2b9ef5);
  });
}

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

    const notes = (rows: string[][]) => Object.fromEntries(rows.slice(1));
    expect(notes(await downloadedRows(page))).toMatchObject({ '9007199254740992': '=1+1' });
    expect(
      notes(parse(readFileSync(await download(page, 'CSV for spreadsheets')), { bom: true })),
    ).toEqual({
      '9007199254740993': MARKUP,
      '9007199254740992': "'=1+1",
      '-5': `'-2,"x" 12345678901234567,`,
    });
    const policy = (await page.request.get('/query')).headers()['content-security-policy'];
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

  async function expectCodeToRun(client: string, interpreter: string) {
    const page = await open(
      runLink(`select name as "n" from messier where name in ('M42', '$HOME\\"""')`),
    );
    await button(page, 'Download…').click();
    await page.getByRole('tab', { name: client }).click();
    const [code, cwd] = [await field(page, `Code for ${client}`).innerText(), scratchFolder()];
    expect(await run(interpreter, ['-c', code], { cwd, env: { HOME: cwd } })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('M42'),
    });
  }

  itWith('curl')('gives code for curl that runs as it is pasted', () =>
    expectCodeToRun('curl', 'sh'),
  );

  describeWithEachPython()('gives code that runs as it is pasted', (_, interpreter) => {
    it.each(['astroquery', 'pyvo'])('for %s', (client) => expectCodeToRun(client, interpreter));
  });

  it('shows a selection in the grid, the sky map and the plot', async () => {
    await publish(
      'two_groups',
      ['x double', 'y double', 'ra double', 'dec double'],
      [
        [0, 1, 10.5, 0],
        [1, 2, 10.6, 0.1],
        [9, 3, 9.4, 0],
        [10, 4, 9.5, 0.1],
      ],
    );
    const page = await open(runLink('select * from two_groups order by x'));
    const [sky, plot] = [
      page.getByRole('application'),
      page.getByRole('img', { name: 'Plot of y against x' }),
    ];
    const selectedRows = () =>
      page.locator('[aria-selected=true] [aria-colindex="2"]').allTextContents();
    await plot.locator('svg').waitFor();
    expect([await showsSelection(sky), await showsSelection(plot)]).toEqual([false, false]);
    await dragAcross(page, plot, [0.5, 1]);
    expect(await selectedRows()).toEqual(['9', '10']);
    await until(() => showsSelection(sky));

    await button(page, 'Clear').click();
    await button(page, 'Select').click();
    // East is to the left.
    await dragAcross(page, sky, [0, 0.5]);
    expect(await selectedRows()).toEqual(['0', '1']);
    await until(() => showsSelection(plot));
  });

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
  });
});
