import { browserPages, button, field, runLink, sees } from '../harness/browser';
import { describeWith } from '../harness/needs';
import { until } from '../harness/processes';

describeWith('chromium')('jobs', () => {
  const open = browserPages();

  it('watches a job, aborts it, finds it after a reload, runs it again and deletes it', async () => {
    const page = await open(
      runLink('select count(*) from hipparcos as a, hipparcos as b, messier'),
    );
    await sees(page, 'Running…');
    await page.getByRole('link', { name: 'Jobs' }).click();
    await page.locator('.job', { hasText: 'Running' }).waitFor();
    await button(page, 'Abort').click();
    await sees(page, 'Aborted');
    await page.reload();
    await page
      .locator('.job', { hasText: 'Aborted' })
      .filter({ hasText: 'hipparcos as b' })
      .waitFor();
    await button(page, 'Run again').click();
    await button(page.locator('.job', { hasText: 'Running' }), 'Delete').click();
    await until(async () => (await page.locator('.job').count()) === 1);
    await page.getByRole('link', { name: 'Edit' }).click();
    await sees(page, 'Write a query');
    await until(async () =>
      (await field(page, 'ADQL query').innerText()).includes('hipparcos as b'),
    );
  });
});
