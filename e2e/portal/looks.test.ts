import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { browserPages, button, seriousViolations, sees } from '../harness/browser';
import { describeWith } from '../harness/needs';
import { newUser, type TestUser } from '../harness/users';

const LOOKS = [1360, 390].flatMap((width) =>
  (['light', 'dark'] as const).map((colorScheme) => ({ width, colorScheme })),
);

/** A walk through all pages, which stops wherever there is something new to see. */
async function walk(page: Page, user: TestUser, look: (name: string) => Promise<void>) {
  const follow = (name: string) => page.getByRole('link', { name }).first().click();
  const hasDrawn = () => page.locator('.surface svg').waitFor();
  await sees(page, 'Try a search');
  await look('home');
  await follow('The Pleiades');
  await hasDrawn();
  await look('query');
  await page.goto(
    '/search?table=koa_nirc2&at=238+27.6&radius=50&where=koaimtyp&is=%3D&value=object&run=1',
  );
  await hasDrawn();
  await page.getByRole('grid').press('Shift+PageDown');
  await look('search');
  await page.getByRole('grid').press('Enter');
  await sees(page, 'FITS header');
  await look('row');
  await button(page, 'Close').click();
  await button(page, 'Download…').click();
  await sees(page, 'curl script');
  await look('download');
  await page.goto('/query?run=1&adql=select+filehnd+from+koa_nirc2');
  await page.getByRole('alert').getByText('Unknown column').waitFor();
  await follow('Jobs');
  await sees(page, 'Failed');
  await look('jobs');
  await follow('Open');
  await hasDrawn();
  await look('results');
  await page.goto('/tables?table=messier');
  await page.getByRole('application').waitFor();
  await look('tables');
  await follow('Sign in');
  await page.getByLabel('User name').fill(user.name);
  await page.getByLabel('Password').fill(user.password);
  await look('sign-in');
  await button(page, 'Sign in').click();
  await sees(page, 'API tokens');
  await look('account');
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
      const page = await open('/', { viewport: { width, height: 900 }, colorScheme });
      const faults: string[] = [];
      await walk(page, user, async (name) => {
        faults.push(...(await seriousViolations(page)).map((violation) => `${name}: ${violation}`));
        if (await page.evaluate('document.documentElement.scrollWidth > innerWidth'))
          faults.push(`${name} is too wide`);
        const folder = process.env.SCREENSHOTS;
        if (folder)
          await page.screenshot({
            path: join(folder, `${name}-${width}-${colorScheme}.png`),
            fullPage: !(await page.getByRole('dialog').isVisible()),
          });
      });
      expect(faults).toEqual([]);
    },
  );
});
