import type { Page } from 'playwright-core';
import { browserPages, button, field, runLink, sees } from '../harness/browser';
import { ownerConnection } from '../harness/database';
import { describeWith } from '../harness/needs';
import { until } from '../harness/processes';
import { scratchFile, tap } from '../harness/shared';
import { newUser, type TestUser } from '../harness/users';
import { follow, jobsOf, signIn, type } from './person';

const COUNT = 'select count(*) from koa_nirc2';

const seesCell = (page: Page, name: string) =>
  page.getByRole('gridcell', { name }).first().waitFor();

describeWith('chromium')('sessions', () => {
  const [open, owner] = [browserPages(), ownerConnection()];
  let user: TestUser;
  beforeAll(async () => {
    user = await newUser('P001N2');
  });

  async function signedIn(path: string) {
    const page = await open(path, { provokes: 401 });
    // A shared link gets its own address as it opens, and that cancels a navigation under way.
    await page.waitForURL(({ searchParams }) => searchParams.get('run') !== '1');
    await follow(page, 'Sign in');
    await signIn(page, user);
    return page;
  }

  it('returns to the page after a sign-in, and keeps the jobs that were just run', async () => {
    const page = await open(runLink(COUNT), { provokes: 401 });
    await seesCell(page, '20000');
    await follow(page, 'Sign in');
    await type(page, 'User name', user.name);
    await type(page, 'Password', 'not the password\n');
    await sees(page, 'password is wrong');
    await signIn(page, user);
    await seesCell(page, '20012');

    await follow(page, 'Jobs');
    await page
      .locator('.job', { hasText: 'not signed in' })
      .getByRole('link', { name: 'Open' })
      .click();
    await seesCell(page, '20000');
    await sees(page, 'it has none of your proprietary rows');
  });

  const ENDINGS: [string, (page: Page) => Promise<unknown>][] = [
    [
      'in the service',
      () => owner.query('DELETE FROM almagest.tokens WHERE owner = $1', [user.name]),
    ],
    ['with its cookie', (page) => page.context().clearCookies()],
  ];

  it.each(ENDINGS)('asks how to go on when a session ends %s', async (_, end) => {
    const page = await signedIn(runLink(COUNT));
    await seesCell(page, '20012');
    for (const choice of ['Sign in again', 'Go on anonymously']) {
      await end(page);
      await page.getByRole('button', { name: /^Run/ }).click();
      await sees(page, 'You are no longer signed in');
      await page.reload();
      await sees(page, 'You are no longer signed in');
      await page.getByRole('banner').getByText('Sign in').waitFor();
      await page.getByText(choice).click();
      if (choice === 'Sign in again') await signIn(page, user);
      await seesCell(page, choice === 'Sign in again' ? '20012' : '20000');
    }
  });

  it('clears rows, drafts and uploads in every tab at a sign-out', async () => {
    const page = await signedIn(runLink("select koaid from koa_nirc2 where progid = 'P001N2'"));
    await seesCell(page, 'N2.20240110');
    await field(page, 'Upload a table…').setInputFiles(scratchFile('secret.csv', 'n\n1\n'));
    await button(page, 'Remove secret').waitFor();
    await type(page, 'ADQL query', 'my plans');

    const earlierRun = page.url();
    const other = await page.context().newPage();
    await other.goto('./account');
    await button(other, 'Sign out').click();
    await field(other, 'Password').waitFor();
    await sees(page, 'Write a query');
    await page.getByRole('banner').getByText('Sign in').waitFor();
    await field(page, 'Upload a table…').waitFor({ state: 'attached' });
    expect(await page.getByRole('main').innerText()).not.toMatch(/20240110|secret|my plans/);
    const stored = await page.context().storageState({ indexedDB: true });
    expect(JSON.stringify([stored, await page.evaluate('({ ...sessionStorage })')])).not.toMatch(
      /secret|my plans/,
    );
    await page.goto(earlierRun);
    await sees(page, 'Write a query');
    expect(await page.getByRole('grid').count()).toBe(0);
  });

  it("makes one token at a double click, lists a script's job, and asks before revoking", async () => {
    const page = await signedIn('/account');
    await type(page, 'Label', 'laptop');
    await button(page, 'Make a token').dblclick();
    const bearer = { authorization: `Bearer ${await field(page, 'New token').innerText()}` };
    expect(await (await page.request.get('./api/tokens')).json()).toHaveLength(1);
    await tap.submit({ query: 'select 1 from messier', runid: 'from a script' }, bearer);
    await until(async () => (await jobsOf(page))[0].runId === 'from a script');
    await button(page, 'Revoke').click();
    await button(page.getByRole('alertdialog'), 'Revoke').click();
    await sees(page, 'You have no tokens');
    expect((await fetch(`${tap.url}/async`, { headers: bearer })).status).toBe(401);
  });
});
