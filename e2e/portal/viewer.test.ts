import { join } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { browserPages, button, download, drag, field, runLink, sees } from '../harness/browser';
import { publish } from '../harness/database';
import { describeWith } from '../harness/needs';
import { until } from '../harness/processes';
import { python } from '../harness/python';
import { separation, type Position } from '../harness/sphere';
import { newUser } from '../harness/users';
import { expectExtent, publishNumberedFrames, type Extent } from './numbered-frames';

function rowsOf(...names: string[]) {
  return runLink(
    `select name, path from viewer_frames where name in ('${names.join("', '")}') order by name`,
  );
}

async function view(page: Page, row = 1) {
  await button(page, `Open row ${row}`).click();
  await button(page, 'Open in the viewer').click();
  return page.getByRole('application', { name: 'The image' });
}

async function loaded(surface: Locator) {
  await surface.waitFor();
  await surface.page().getByText('Loading pixels…').waitFor({ state: 'detached' });
  const box = await surface.boundingBox();
  if (!box) throw new Error('The image is not on the screen');
  return box;
}

function readout(page: Page, name: string) {
  return page.locator('.readout div', { hasText: name }).locator('dd').innerText();
}

async function numbersIn(page: Page, name: string) {
  return (await readout(page, name)).split(/,? /).map(Number);
}

/** The grey at shares of the canvas's width and height. */
function greyAt(surface: Locator, at: number[]) {
  return surface
    .locator('canvas')
    .evaluate(
      (canvas: HTMLCanvasElement, [x, y]) =>
        canvas.getContext('2d')?.getImageData(x * canvas.width, y * canvas.height, 1, 1).data[0] ??
        NaN,
      at,
    );
}

describeWith('chromium', 'python')('the viewer', () => {
  const open = browserPages();
  let root: string;
  beforeAll(async () => {
    root = await publishNumberedFrames('viewer_frames');
    // Names are looked up in the tables of all suites, so this one has to be unlike theirs.
    await publish(
      'viewer_pointings',
      ['name text', 'path text', 'ra double', 'dec double'],
      [['Viewed star', 'a 1+.fits', 150, 10]],
      { files: { column: 'path', root } },
    );
  });

  it("zooms to a large frame's single pixels, with astropy's position under the pointer", async () => {
    const page = await open(rowsOf('large'));
    const windows: URLSearchParams[] = [];
    page.on('request', (request) => {
      if (request.url().includes('/pixels?')) windows.push(new URL(request.url()).searchParams);
    });
    const surface = await view(page);
    const box = await loaded(surface);
    expect(await surface.getAttribute('aria-label')).toContain(
      'North is 30° left of up, and east is 120° left of up',
    );

    // The whole frame fits the surface, with its middle in the middle and its first row at the bottom.
    const scale = Math.min(box.width / 2400, box.height / 1800);
    const [right, up] = [-200, 150];
    const pixel = [1200.5 + right / scale, 900.5 + up / scale];
    await page.mouse.move(box.x + box.width / 2 + right, box.y + box.height / 2 - up);
    await sees(page, 'mean of 3 × 3');
    await page.mouse.wheel(0, -2400);
    await page.getByText('mean of').waitFor({ state: 'detached' });
    const [x, y] = await numbersIn(page, 'Pixel');
    expect(Math.hypot(x - pixel[0], y - pixel[1])).toBeLessThan(1.5 / scale);
    const [value] = await numbersIn(page, 'Value');
    expect(Math.abs((value % 4000) - x)).toBeLessThanOrEqual(0.5);
    expect(Math.abs(Math.floor(value / 4000) - y)).toBeLessThanOrEqual(0.5);
    const [expected] = await python<Position[]>(
      'viewer_frames.positions',
      join(root, 'large.fits'),
      [[x, y]],
    );
    const [ra, dec] = await numbersIn(page, 'In degrees');
    // The pixel is shown to a tenth, which is 0.01″.
    expect(separation([ra, dec], expected) * 3600).toBeLessThan(0.01);
    const last = Object.fromEntries(windows.at(-1) ?? []);
    expect(Number(last.width) * Number(last.height)).toBeLessThanOrEqual(128 * 128);

    // Without a mouse, the keys move the image under a cross, at 64 points for each pixel.
    await surface.press('ArrowUp');
    const before = await numbersIn(page, 'Pixel');
    for (let steps = 0; steps < 8; steps++) await surface.press('ArrowRight');
    expect(await numbersIn(page, 'Pixel')).toEqual([expect.closeTo(before[0] + 5), before[1]]);
  });

  it('cuts out a region that is drawn or typed, and says when it is off the frame', async () => {
    const page = await open(rowsOf('a'));
    const surface = await view(page);
    const { width, height } = await loaded(surface);
    const scale = Math.min(width / 120, height / 90);
    const at = (x: number, y: number) => [
      0.5 + ((x - 60.5) * scale) / width,
      0.5 - ((y - 45.5) * scale) / height,
    ];
    const cutOut = async () =>
      python<Extent>('viewer_frames.extent', await download(page, 'Download the cutout'));

    await button(page, 'Draw').click();
    await field(page, 'Shape').selectOption('Box');
    await drag(surface, at(30, 70), at(80, 50));
    expectExtent(await cutOut(), [30, 80, 50, 70]);

    // 1.8″ north of the middle is 18 pixels up.
    await field(page, 'Shape').selectOption('Circle');
    await field(page, 'Centre').fill('10:00:00 +10:00:01.8');
    await field(page, 'Radius (″)').fill('1');
    expectExtent(await cutOut(), [50.5, 70.5, 53.5, 73.5]);

    await sees(page, 'Your browser is saving');
    await field(page, 'Radius (″)').fill('-1');
    await sees(page, 'The radius must be a number');
    expect(await page.getByText('Your browser is saving').count()).toBe(0);

    // This name leads to the frame's pointing, which is its middle.
    await field(page, 'Radius (″)').fill('1');
    await field(page, 'Centre').fill('Viewed star');
    await sees(page, 'Dec 10.00000°, from viewer_pointings: where the telescope pointed');
    await sees(page, 'a small cutout may miss the target');
    expectExtent(await cutOut(), [50.5, 70.5, 35.5, 55.5]);

    await field(page, 'Centre').fill('151 10');
    await button(page, 'Download the cutout').click();
    await sees(page, 'The region is off the image');
    await field(page, 'Centre').fill('Nowhere');
    await sees(page, '"Nowhere" was not found');
    expect(await page.getByText('The download failed').count()).toBe(0);
    expect(await button(page, 'Download the cutout').isDisabled()).toBe(true);
  });

  it('shows each plane and HDU in the chosen stretch, and why one has no positions', async () => {
    const page = await open(rowsOf('cube', 'damaged'), { provokes: 400 });
    const surface = await view(page);
    const { width, height } = await loaded(surface);
    const scale = Math.min(width / 120, height / 90);
    const inRow20 = [0.5, 0.5 + (25.5 * scale) / height];
    const shows = (grey: number) =>
      until(async () => Math.abs((await greyAt(surface, inRow20)) - grey) <= 1);
    // That row has a quarter of white.
    await field(page, 'Black at').fill('0');
    await field(page, 'White at').fill('320000');
    await shows(64);
    await field(page, 'Stretch').selectOption('sqrt');
    await shows(128);
    await field(page, 'Plane').fill('2');
    await sees(page, `${-(61 + 4000 * 46)} adu`);
    await shows(0);

    await field(page, 'Image (HDU)').selectOption('HDU 2 (MASK): 9 × 9 pixels');
    await sees(page, 'Its header has no world coordinates');
    await until(async () => (await readout(page, 'Value')) === '7');
    expect(await button(page, 'Draw').count()).toBe(0);

    // Each sheet gives the focus back to where it was opened.
    await button(page, 'Close').last().click();
    await button(page, 'Open in the viewer').and(page.locator(':focus')).press('Escape');
    await view(page, 2);
    await page.getByRole('alert').getByText('shorter than its header says').waitFor();
  });

  it('shows a proprietary frame to its program on a phone, and zooms with two fingers', async () => {
    const query =
      "select top 1 filehand from koa_nirc2 where koaid like 'N2.20240110%' order by koaid";
    const page = await open(runLink(query), {
      signedInAs: await newUser('P001N2'),
      viewport: { width: 390, height: 800 },
      hasTouch: true,
    });
    const surface = await view(page);
    const box = await loaded(surface);
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    const [middle] = await numbersIn(page, 'Pixel');
    const offsetOfTap = async () => {
      await page.touchscreen.tap(x + 100, y);
      return (await numbersIn(page, 'Pixel'))[0] - middle;
    };
    const before = await offsetOfTap();
    expect(parseFloat(await readout(page, 'Value'))).not.toBeNaN();

    const screen = await page.context().newCDPSession(page);
    const fingers = (apart: number) =>
      [-apart, apart].map((offset, id) => ({ x: x + offset, y, id }));
    await screen.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: fingers(40) });
    await screen.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: fingers(120) });
    await screen.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await until(async () => Math.abs(before / (await offsetOfTap()) - 3) < 0.2);

    await page.goBack();
    await surface.waitFor({ state: 'detached' });
    expect(await button(page, 'Open in the viewer').isVisible()).toBe(true);
  });
});
