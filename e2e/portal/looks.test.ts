import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { browserPages, button, field, runLink, seriousViolations, sees } from '../harness/browser';
import { describeWith } from '../harness/needs';
import { newUser, type TestUser } from '../harness/users';
import { follow, signIn, type } from './person';

/** Contrast depends on the theme and layout on the width, so two of the four pairs test both. Pictures are made of all. */
const LOOKS = (
  [
    { width: 1280, colorScheme: 'light' },
    { width: 390, colorScheme: 'dark' },
    { width: 1280, colorScheme: 'dark' },
    { width: 390, colorScheme: 'light' },
  ] as const
).slice(0, process.env.SCREENSHOTS ? 4 : 2);

/** A walk through all pages, which stops wherever there is something new to see. */
async function walk(page: Page, user: TestUser, look: (name: string) => Promise<void>) {
  const hasDrawn = () => page.locator('.surface svg').waitFor();
  const closeSheet = () => button(page, 'Close').last().click();
  await type(page, 'Object or position', 'M45\n');
  await page.getByRole('link', { name: '1 row messier' }).waitFor();
  await look('home');
  await page.goto(`.${runLink('SELECT hip, ra, dec, vmag, b_v\nFROM hipparcos\nWHERE vmag < 7')}`);
  await hasDrawn();
  await look('query');
  await page.goto(
    './search?table=koa_nirc2&at=238+27.6&radius=50&where=koaimtyp&is=%3D&value=object&run=1',
  );
  await hasDrawn();
  await page.getByRole('grid').press('Shift+PageDown');
  await look('search');
  await page.getByRole('grid').press('Enter');
  await sees(page, 'FITS header');
  await page.locator('.companions summary').first().click();
  await look('row');
  await button(page, 'Open in the viewer').click();
  await field(page, 'Centre').waitFor();
  await page.getByText('Loading pixels…').waitFor({ state: 'detached' });
  await look('viewer');
  await closeSheet();
  await closeSheet();
  await button(page, 'Download…').click();
  await sees(page, 'curl script');
  await look('download');
  await closeSheet();
  await button(page, 'Columns…').click();
  await look('columns');
  await closeSheet();
  await button(page, 'Previews').click();
  await look('previews');
  await page.goto(
    './search?table=hipparcos&shape=list&targets=Vega%0AMirach,17.433,35.62%0A10+95%0A0+0&radius=1&run=1',
  );
  await sees(page, '2 of 3 matched');
  await look('targets');
  await page.goto('./query?run=1&adql=select+filehnd+from+koa_nirc2');
  await page.getByRole('alert').getByText('Unknown column').waitFor();
  await follow(page, 'Jobs');
  await page.locator('.job', { hasText: 'Failed' }).waitFor();
  await look('jobs');
  await button(page, 'Delete').first().click();
  await look('deletion');
  await button(page, 'Cancel').click();
  await page.getByRole('link', { name: 'Open' }).last().click();
  await hasDrawn();
  await look('results');
  await page.goto('./tables?table=messier');
  await sees(page, 'none empty');
  await look('tables');
  await page.goto('./account');
  await field(page, 'Password').waitFor();
  await look('sign-in');
  await signIn(page, user);
  await follow(page, user.name);
  await sees(page, 'API tokens');
  await look('account');
  await page.context().clearCookies();
  await follow(page, 'Jobs');
  await sees(page, 'Go on anonymously');
  await look('session-ended');
}

describeWith('chromium')('every page', () => {
  const open = browserPages();
  let user: TestUser;
  beforeAll(async () => {
    user = await newUser('P001N2');
  });

  it.each(LOOKS)(
    'fits $width px and has no serious violation, in $colorScheme',
    async ({ width, colorScheme }) => {
      const page = await open('/', { viewport: { width, height: 800 }, colorScheme });
      const faults: string[] = [];
      await walk(page, user, async (name) => {
        faults.push(...(await seriousViolations(page)).map((violation) => `${name}: ${violation}`));
        if (await page.evaluate('document.documentElement.scrollWidth > innerWidth'))
          faults.push(`${name} is too wide`);
        const folder = process.env.SCREENSHOTS;
        if (folder)
          await page.screenshot({
            path: join(folder, `${name}-${width}-${colorScheme}.png`),
            fullPage: !(await page.locator('[role$=dialog]').last().isVisible()),
          });
      });
      expect(faults).toEqual([]);
    },
    240_000,
  );
});
