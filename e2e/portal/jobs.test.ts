import type { Page } from 'playwright-core';
import { browserPages, button, field, runLink, sees } from '../harness/browser';
import { extraProcesses } from '../harness/database';
import { describeWith } from '../harness/needs';
import { until } from '../harness/processes';
import { scratchFile, tap } from '../harness/shared';
import { newUser } from '../harness/users';
import { follow, jobsOf, signIn, type } from './person';

const ENDLESS = 'select count(*) from hipparcos as a, hipparcos as b, messier';

const confirm = (page: Page) => button(page.getByRole('alertdialog'), 'Delete');

/** As a script would, but with the browser's cookie. */
const submit = (page: Page, form: Record<string, string>) =>
  page.request.post('./tap/async', { form, maxRedirects: 0 });

describeWith('chromium')('jobs', () => {
  const open = browserPages();
  const processes = extraProcesses();

  it('watches a job, aborts it, finds it after a reload, and edits it', async () => {
    const page = await open(runLink(ENDLESS));
    await sees(page, 'Running…');
    await follow(page, 'Jobs');
    await button(page.locator('.job', { hasText: 'Running' }), 'Abort').click();
    await page.locator('.job', { hasText: 'Aborted' }).waitFor();
    await page.reload();
    await page.locator('.job', { hasText: 'Aborted' }).getByRole('link', { name: 'Edit' }).click();
    await until(async () => (await field(page, 'ADQL query').innerText()) === ENDLESS);
  });

  it('runs a job again with its name, its MAXREC and its upload', async () => {
    const page = await open('/query');
    await field(page, 'Upload a table…').setInputFiles(scratchFile('list.csv', 'n\n1\n2\n3\n'));
    await type(page, 'ADQL query', 'select n from tap_upload.list');
    await type(page, 'Name of the job', 'three');
    await type(page, 'Most rows (MAXREC)', '2');
    await page.getByRole('button', { name: /^Run/ }).click();
    await sees(page, 'cut at the limit');
    await page.goto('./jobs');
    await button(page, 'Run again').dblclick();
    await sees(page, 'cut at the limit of 2 rows');
    const job = { runId: 'three', rowCount: 2 };
    expect(await jobsOf(page)).toMatchObject([job, job]);
  });

  it("asks for the file of a script's job", async () => {
    const page = await open('/');
    const file = { name: 'f.csv', mimeType: 'text/csv', buffer: Buffer.from('n\n1\n') };
    const multipart = {
      query: 'select n from tap_upload.t',
      upload: 't,param:f',
      f: file,
      phase: 'RUN',
    };
    await page.request.post('./tap/async', { multipart });
    await follow(page, 'Jobs');
    await button(page, 'Run again').click();
    await field(page, 'Choose its file…').setInputFiles(scratchFile('other.csv', 'n\n71\n'));
    await page.getByRole('gridcell', { name: '71' }).waitFor();
  });

  it('asks for the list of a search that another browser ran, and reads it as the form does', async () => {
    const user = await newUser();
    const [first, second] = [await open('/account'), await open('/account')];
    for (const page of [first, second]) await signIn(page, user);
    await first.goto('./search?table=hipparcos&column=hip&shape=list&targets=Vega&radius=1&run=1');
    await sees(first, '1 of 1 matched');
    await follow(second, 'Jobs');
    await button(second, 'Run again').click();
    await button(second, 'Give its target list…').click();
    const starlist = 'Sirius  06 45 08.9 -16 42 58 2000.0\nVega\n';
    await field(second, 'Open a list…').setInputFiles(scratchFile('star.lst', starlist));
    await sees(second, '2 targets');
    await button(second, 'Use this list').click();
    await sees(second, '2 of 2 matched');
    await second.getByRole('gridcell', { name: '32349' }).waitFor();
  });

  it('names, finds and deletes jobs, past the first page', async () => {
    const page = await open('/');
    await submit(page, { query: 'select 100% \0 from the_oldest', phase: 'RUN' });
    for (let n = 1; n <= 110; n++) await submit(page, { query: `select ${n} from bulk` });
    await submit(page, { query: 'select 100 from kept' });
    await follow(page, 'Jobs');
    await sees(page, '1 to 50 of 112 jobs');
    await button(page, 'Older').click();
    await sees(page, '51 to 100 of 112 jobs');

    await field(page, 'State').selectOption('Failed');
    await button(page.locator('.job', { hasText: 'the_oldest' }), 'Name').click();
    await page.keyboard.type('Orion survey\n');
    await button(page, 'Rename').waitFor();
    await field(page, 'State').selectOption('Any state');
    for (const text of ['survey ORION', '100%']) {
      await type(page, 'Find jobs', 'from');
      await sees(page, 'of 112 jobs');
      await type(page, 'Find jobs', text);
      await sees(page, /^1 job$/);
      await sees(page, 'the_oldest');
    }

    await type(page, 'Find jobs', 'bulk');
    await button(page, 'Delete all 110…').click();
    await confirm(page).click();
    await page.getByRole('alertdialog').waitFor({ state: 'detached' });
    expect(await jobsOf(page)).toMatchObject([{ runId: null }, { runId: 'Orion survey' }]);
  });

  it('deletes one job at a double click, and only after asking', async () => {
    const page = await open('/');
    for (const runid of ['a', 'b', 'c', 'd']) await submit(page, { query: 'select 1', runid });
    await follow(page, 'Jobs');
    await button(page, 'Delete').first().dblclick();
    await sees(page, 'Delete 1 job?');
    expect(await jobsOf(page)).toHaveLength(4);
    await confirm(page).dblclick();
    await sees(page, '3 jobs');
    for (const line of [0, 2]) await page.locator('.job').nth(line).getByRole('checkbox').check();
    await button(page, 'Delete the 2 chosen…').click();
    await confirm(page).click();
    await sees(page, /^1 job$/);
    expect(await jobsOf(page)).toMatchObject([{ runId: 'b' }]);
  });

  it('says that a running job was deleted', async () => {
    const page = await open(runLink(ENDLESS), { provokes: 404 });
    await sees(page, 'Running…');
    await page.request.post('./tap/deletejobs', { form: { job_ids: (await jobsOf(page))[0].id } });
    await sees(page, 'This job is gone');
    expect(await page.getByText('Running…').count()).toBe(0);
  });

  it('says that the service has stopped, and that an action fails offline', async () => {
    const api = await processes.api({});
    const page = await open(api.url.replace('/tap', runLink(ENDLESS)), { provokes: /net::ERR_/ });
    await sees(page, 'Running…');
    const [{ id }] = await jobsOf(page);
    await page.context().setOffline(true);
    await sees(page, 'The archive cannot be reached');
    await page.context().setOffline(false);
    await sees(page, 'Running…');

    await follow(page, 'Jobs');
    await button(page, 'Delete').click();
    await page.context().setOffline(true);
    await confirm(page).click();
    await page.getByRole('alertdialog').getByText('cannot be reached').waitFor();
    await page.context().setOffline(false);
    await button(page, 'Cancel').click();
    await follow(page, 'Open');
    await sees(page, 'Running…');
    await api.child.stop('SIGKILL');
    await sees(page, 'The archive cannot be reached');
    expect(await page.getByText('Running…').count()).toBe(0);
    await fetch(`${tap.url}/async/${id}`, { method: 'DELETE' });
  });
});
