import { readFileSync } from 'node:fs';
import { source as axeSource, type AxeResults } from 'axe-core';
import { parse } from 'csv-parse/sync';
import {
  chromium,
  type Browser,
  type BrowserContextOptions,
  type Locator,
  type Page,
} from 'playwright-core';
import { BASE_PATH } from './nginx';
import { portalUrl } from './portal-url';
import { shared } from './shared';
import type { TestUser } from './users';

/** Chromium would otherwise call home. */
const FLAGS = ['--disable-background-networking', '--disable-component-update', '--disable-sync'];

interface PageOptions extends BrowserContextOptions {
  /** Chromium logs each failed request as an error, so a test names the status or the failure that it provokes. */
  provokes?: number | RegExp;
  /** One more origin that the page may call. */
  mayCall?: string;
  signedInAs?: TestUser;
}

/** The first page of the portal that an address belongs to. */
function rootOf(url: string) {
  return new URL(new URL(url).pathname.startsWith(`${BASE_PATH}/`) ? `${BASE_PATH}/` : '/', url)
    .href;
}

/**
 * Opens pages for a suite. After each test, the console must have shown no error, and no
 * request may have left the portal's address.
 *
 * A page is opened by its path from the portal's root, or by a whole URL. Later calls such as
 * `page.goto` need a relative path, as in `./jobs`, since the portal may be under a sub-path.
 */
export function browserPages() {
  let browser: Browser;
  const faults: string[] = [];
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: shared.paths.chromium, args: FLAGS });
  });
  afterAll(() => browser.close());
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });

  return async (path: string, { provokes, mayCall, signedInAs, ...options }: PageOptions = {}) => {
    const url = URL.canParse(path) ? path : portalUrl() + path;
    const baseURL = rootOf(url);
    const page = await (
      await browser.newContext({
        viewport: { width: 1360, height: 900 },
        baseURL,
        ...options,
      })
    ).newPage();
    page.setDefaultTimeout(30_000);
    page.on('pageerror', (error) => faults.push(String(error)));
    const provoked = provokes instanceof RegExp ? provokes : new RegExp(`status of ${provokes}`);
    page.on('console', (message) => {
      if (message.type() === 'error' && !provoked.test(message.text()))
        faults.push(`${message.text()} ${message.location().url}`);
    });
    page.on('request', (request) => {
      const called = request.url();
      if (!called.startsWith(baseURL) && new URL(called).origin !== mayCall) faults.push(called);
    });
    if (signedInAs)
      await page.request.post('./login', {
        form: { username: signedInAs.name, password: signedInAs.password },
      });
    await page.goto(url);
    return page;
  };
}

export function button(page: Pick<Page, 'getByRole'>, name: string) {
  return page.getByRole('button', { name, exact: true });
}

export function field(page: Page, name: string) {
  return page.getByLabel(name, { exact: true });
}

export function sees(page: Page, text: string | RegExp) {
  return page.getByText(text).first().waitFor();
}

export function runLink(adql: string) {
  return `/query?${new URLSearchParams({ adql, run: '1' })}`;
}

/** Clicks something in the Download dialog, and gives the path of the saved file. */
export async function download(page: Page, name: string) {
  if (!(await page.getByRole('dialog').last().isVisible())) await button(page, 'Download…').click();
  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('dialog').getByText(name, { exact: true }).click(),
  ]);
  return saved.path();
}

/** The result on the page, with its header. */
export async function downloadedRows(page: Page): Promise<string[][]> {
  return parse(readFileSync(await download(page, 'CSV')));
}

/** The texts of a column's cells that are in view. The first column is 1. */
export function cellsIn(page: Page, column: number) {
  return page.locator(`[role=gridcell][aria-colindex="${column + 1}"]`).allTextContents();
}

/** Drags the mouse between two points, given as shares of an element's width and height. */
export async function drag(element: Locator, from: number[], to: number[]) {
  await element.scrollIntoViewIfNeeded();
  const box = await element.boundingBox();
  if (!box) throw new Error('The element is not on the screen');
  const at = ([x, y]: number[]) => [box.x + x * box.width, box.y + y * box.height] as const;
  const { mouse } = element.page();
  await mouse.move(...at(from));
  await mouse.down();
  await mouse.move(...at(to), { steps: 2 });
  await mouse.up();
}

export async function seriousViolations(page: Page) {
  const { violations } = await page.evaluate<AxeResults>(`${axeSource}; axe.run()`);
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}
