import { browserPages, button, field, sees, seriousViolations } from '../harness/browser';
import { describeWith } from '../harness/needs';
import { until } from '../harness/processes';
import { tap } from '../harness/shared';
import { errorIn, post } from '../harness/tap-client';
import { newUserWith } from '../harness/users';
import { follow } from './person';

/** It would run for hours. */
const ENDLESS =
  "select count(*) from hipparcos a, hipparcos b where a.vmag + b.ra < 0 or a.name = '<b>'";

describeWith('chromium')("the operator's page", () => {
  const open = browserPages();

  it('shows the service, and aborts a query', async () => {
    const operator = await newUserWith({ isOperator: true });
    await tap.value('1');
    const page = await open('/account', { signedInAs: operator });
    await follow(page, 'see the queue, queries, usage and storage');
    await sees(page, /^Worker \d+ on /);
    await field(page, 'Sizes of the tables')
      .getByRole('row', { name: /^hipparcos .* MB/ })
      .waitFor();

    const answer = post(`${tap.url}/sync`, { query: ENDLESS }, operator.headers);
    const entry = page.getByRole('listitem').filter({ hasText: ENDLESS });
    await entry.getByText(`user ${operator.name}`).waitFor();
    expect(await seriousViolations(page)).toEqual([]);
    await button(entry, 'Abort').click();
    await button(page.getByRole('alertdialog'), 'Abort').click();
    expect(errorIn(await (await answer).text())).toMatch(/operator ended this query/);
    await entry.waitFor({ state: 'detached' });

    await page.setViewportSize({ width: 375, height: 700 });
    await page.emulateMedia({ colorScheme: 'dark' });
    await field(page, 'Range').selectOption('Last 12 months');
    await field(page, 'Table').selectOption('messier');
    const bars = page.getByRole('img', { name: 'Queries over time' }).locator('rect');
    await until(async () => (await bars.count()) === 12);
    expect(await bars.last().textContent()).toMatch(/^\d{4}-\d\d: [1-9]/);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375);
    expect(await seriousViolations(page)).toEqual([]);
  });

  it('tells others whom it is for', async () => {
    const page = await open('/operator/');
    await sees(page, 'This page is for the archive’s operators');
  });
});
