import type { Locator, Page } from 'playwright-core';
import { browserPages, button, drag, field, runLink, sees } from '../harness/browser';
import { publish } from '../harness/database';
import { describeWith } from '../harness/needs';
import { until } from '../harness/processes';
import { tap } from '../harness/shared';

const [LEFT_HALF, RIGHT_HALF] = [
  [
    [0.01, 0.97],
    [0.52, 0.01],
  ],
  [
    [0.52, 0.97],
    [0.99, 0.01],
  ],
] as [number[], number[]][];

/** Whether a canvas has any pixel in the colour of selected rows. */
function showsSelection(surface: Locator) {
  return surface.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
    const pixels =
      canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height).data ??
      new Uint8ClampedArray();
    return new Uint32Array(pixels.buffer).includes(0xff2b9ef5);
  });
}

function selectedRows(page: Page) {
  return page.locator('[aria-selected=true] [aria-colindex="2"]').allTextContents();
}

async function plotOf(page: Page, name: string) {
  const plot = page.getByRole('application', { name });
  await plot.locator('svg').waitFor();
  return plot;
}

describeWith('chromium')('plots', () => {
  const open = browserPages();

  it('keep a selection through a click, which removes only the row that it hits', async () => {
    const page = await open(runLink('select name, ra, dec, vmag from messier'));
    await field(page, 'All').check();
    await sees(page, '110 selected');
    await plotOf(page, 'vmag');
    for (const surface of await page.getByRole('application').all())
      await surface.click({ position: { x: 12, y: 60 } });
    await sees(page, '110 selected');

    await page.goto('./search?table=messier&at=M45&radius=60&run=1');
    await field(page, 'All').check();
    await page.locator('.sky .surface').click();
    await until(async () => !(await field(page, 'All').isChecked()), 10);
  });
  beforeAll(() =>
    publish(
      'two_groups',
      ['x double', 'y double', 'ra double', 'dec double', 'kind text'],
      [
        [0, 1, 10.5, 0, 'dark'],
        [1, 2, 10.6, 0.1, 'flat'],
        [9, 3, 9.4, 0, 'flat'],
        [10, 4, 9.5, 0.1, null],
      ],
    ),
  );

  it('share a selection with the grid and the sky map', async () => {
    const page = await open(runLink('select * from two_groups order by x'));
    const plot = await plotOf(page, 'Plot of y against x');
    const sky = page.getByRole('application', { name: 'Sky map' });
    expect([await showsSelection(sky), await showsSelection(plot)]).toEqual([false, false]);
    await drag(plot, ...RIGHT_HALF);
    expect(await selectedRows(page)).toEqual(['9', '10']);
    await until(() => showsSelection(sky));

    await button(page, 'Clear').click();
    await button(page, 'Select').click();
    // East is to the left.
    await drag(sky, ...LEFT_HALF);
    expect(await selectedRows(page)).toEqual(['0', '1']);
    await until(() => showsSelection(plot));
  });

  it('give back the selection that a drag has replaced', async () => {
    const page = await open(runLink('select * from two_groups order by x'));
    const plot = await plotOf(page, 'Plot of y against x');
    await drag(plot, ...RIGHT_HALF);
    await drag(plot, ...LEFT_HALF);
    expect(await selectedRows(page)).toEqual(['0', '1']);
    await button(page, 'Reselect 2').click();
    expect(await selectedRows(page)).toEqual(['9', '10']);
  });

  it('flip, zoom, pan, and take a log scale and a colour', async () => {
    const page = await open(runLink('select x, y, kind from two_groups order by x'));
    const plot = await plotOf(page, 'Plot of y against x');
    const rowsIn = async (part: [number[], number[]]) => {
      await drag(plot, ...part);
      return selectedRows(page);
    };
    await button(page, 'Flip x').click();
    expect(await rowsIn(RIGHT_HALF)).toEqual(['0', '1']);
    await button(page, 'Flip x').click();

    // From 1.6 to 8.4 there is no row, and after a pan to the left there is the one at x = 9.
    await button(page, 'Zoom in').click();
    expect(await rowsIn(RIGHT_HALF)).toEqual([]);
    await button(page, 'Pan').click();
    await drag(plot, [0.6, 0.5], [0.3, 0.5]);
    await button(page, 'Pan').click();
    expect(await rowsIn(RIGHT_HALF)).toEqual(['9']);

    await button(page, 'Fit').click();
    await button(page, 'Log scale for x').click();
    await sees(page, '1 row at or below 0 cannot be shown');
    expect(await rowsIn(LEFT_HALF)).toEqual(['1']);

    await field(page, 'colour').selectOption('kind');
    expect(await page.locator('.key .kind').allTextContents()).toEqual([
      'flat',
      'dark',
      'no value',
    ]);
    await field(page, 'colour').selectOption('y');
    expect(await field(page, 'Legend').textContent()).toBe('14 ');
  });

  it('open with colour and magnitude for stars, as density while they are crowded', async () => {
    const page = await open(runLink('select * from hipparcos where vmag < 7'));
    await plotOf(page, 'Plot of vmag against b_v');
    await sees(page, 'rows in a cell');
    await field(page, 'Filter vmag').fill('<4');
    const [bright] = await tap.column('select count(*) from hipparcos where vmag < 4');
    await sees(page, `${bright} pass the filters`);
    expect(await page.getByText('rows in a cell').count()).toBe(0);
  });

  it('open with time and airmass for a log', async () => {
    const page = await open(runLink("select * from koa_nirc2 where koaid like '%20140906%'"));
    await plotOf(page, 'Plot of airmass against utdatetime');
    expect(await button(page, 'Flip y').getAttribute('aria-pressed')).toBe('true');
  });
});
