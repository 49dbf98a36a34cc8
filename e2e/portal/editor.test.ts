import type { Page } from 'playwright-core';
import { browserPages, button, cellsIn, downloadedRows, field, sees } from '../harness/browser';
import { describeWith } from '../harness/needs';
import { until } from '../harness/processes';
import { scratchFile } from '../harness/shared';
import { addCondition, follow, jobsOf, type } from './person';

const queryIn = async (page: Page) => (await page.locator('.cm-line').allInnerTexts()).join('\n');
const hasQuery = (page: Page, text: string) =>
  until(async () => (await queryIn(page)) === text, 10);

describeWith('chromium')('the editor', () => {
  const open = browserPages();

  it('underlines a typo, completes the name, and runs with Ctrl-Enter', async () => {
    const page = await open('/query');
    await field(page, 'ADQL query').fill('select top 1 name from hipparcos as h order by h.vmg');
    expect(await page.locator('.cm-lintRange-error').innerText()).toBe('h.vmg');
    await sees(page, 'Did you mean "vmag"?');
    for (const key of ['Backspace', 'a']) await page.keyboard.press(key);
    await page.getByRole('option', { name: 'vmag' }).click();
    await page.locator('.cm-lintRange-error').waitFor({ state: 'detached' });
    await page.keyboard.press('Control+Enter');
    await page.getByRole('gridcell', { name: 'Sirius' }).waitFor();
  });

  it("checks a query against an upload's columns, and joins it", async () => {
    const page = await open('/query');
    await field(page, 'Upload a table…').setInputFiles(
      scratchFile('My list.csv', 'id,label\nM1,crab\n'),
    );
    await field(page, 'ADQL query').fill('select lable from tap_upload.my_list');
    await sees(page, 'Did you mean "label"?');
    await field(page, 'ADQL query').fill(
      'select label, kind from tap_upload.my_list join messier on name = id ',
    );
    await page.keyboard.press('Control+Enter');
    expect(await downloadedRows(page)).toEqual([
      ['label', 'kind'],
      ['crab', 'supernova remnant'],
    ]);
  });

  it('makes a new line with Enter, completes with Tab, and takes names from the table browser', async () => {
    const page = await open('/query');
    await type(page, 'ADQL query', 'SELECT name, ra, dec');
    await page.getByRole('option', { name: 'DESC' }).waitFor();
    await page.keyboard.type('\nFROM mess');
    await page.getByRole('option', { name: 'messier', exact: true }).waitFor();
    await page.keyboard.press('Tab');
    await page.keyboard.type(' ORDER BY');
    await button(page, 'messier').click();
    await page.getByRole('button', { name: /^common_name/ }).click();
    expect(await queryIn(page)).toBe('SELECT name, ra, dec\nFROM messier ORDER BY common_name');
    await page.keyboard.press('Control+Enter');
    await sees(page, '110 rows');
  });

  it('keeps a draft through a reload, Back, a visit to Tables and a link that takes its place', async () => {
    const draft = 'select vmag -- not yet run';
    const page = await open('/query');
    await type(page, 'ADQL query', draft);
    await page.reload();
    await hasQuery(page, draft);
    for (const comeBack of [() => page.goBack(), () => follow(page, 'ADQL')]) {
      await follow(page, 'Tables');
      await sees(page, 'See some rows');
      await comeBack();
      await hasQuery(page, draft);
    }
    await follow(page, 'Tables');
    await follow(page, 'See some rows');
    await field(page, 'Earlier drafts').selectOption(draft);
    await hasQuery(page, draft);
  });

  it('says with the result that text was compared with a number', async () => {
    const page = await open('/query');
    await type(page, 'ADQL query', 'select koaid from koa_nirc2 where ut > 9');
    await page.keyboard.press('Control+Enter');
    await sees(page, 'No rows match');
    await page
      .getByRole('region', { name: 'Result' })
      .getByText('ut: Text is used as a number')
      .waitFor();
    await page.goto(`./results?job=${(await jobsOf(page))[0].id}`);
    await sees(page, 'ut: Text is used as a number');
  });

  it('opens from a form that was not yet run', async () => {
    const page = await open('/search?table=koa_nirc2&column=koaid');
    await type(page, 'Program', 'U427N2');
    await button(page, 'Open in the editor').click();
    await hasQuery(page, "SELECT koaid\nFROM koa_nirc2\nWHERE progid = 'U427N2'");
  });

  it('keeps a form that was not yet run in the same way', async () => {
    const page = await open('/search?table=messier');
    await type(page, 'Radius', '7');
    await addCondition(page, 'kind', 'contains', 'galax');
    const leaveAnd = (comeBack: () => Promise<unknown>) => async () => {
      await follow(page, 'Tables');
      await sees(page, 'See some rows');
      await comeBack();
    };
    for (const step of [
      () => page.reload(),
      leaveAnd(() => page.goBack()),
      leaveAnd(() => follow(page, 'Search')),
    ]) {
      await step();
      expect(await field(page, 'Value').inputValue()).toBe('galax');
      expect(await field(page, 'Radius').inputValue()).toBe('7');
    }
  });

  it('replaces an upload of the same name, and keeps it through a reload', async () => {
    const page = await open('/query');
    await field(page, 'Upload a table…').setInputFiles(scratchFile('list.csv', 'n\n1\n'));
    await button(page, 'Remove list').waitFor();
    await field(page, 'Upload a table…').setInputFiles(scratchFile('list.csv', 'n\n2\n3\n'));
    await sees(page, 'has replaced the earlier list');
    await page.reload();
    await type(page, 'ADQL query', 'select n from tap_upload.list');
    await page.keyboard.press('Control+Enter');
    await sees(page, '2 rows');
    await page.getByRole('gridcell').first().waitFor();
    expect(await cellsIn(page, 1)).toEqual(['2', '3']);
    expect(await page.locator('.chip').count()).toBe(1);
  });

  it('runs with a file that is still being read, and not with the one that it replaces', async () => {
    const page = await open('/query');
    await field(page, 'Upload a table…').setInputFiles(scratchFile('list.csv', 'n\n1\n'));
    await button(page, 'Remove list').waitFor();
    await page.evaluate(`{
      const [read, gate] = [File.prototype.arrayBuffer, new Promise((open) => (window.letRead = open))];
      File.prototype.arrayBuffer = function () { return gate.then(() => read.call(this)); };
    }`);
    await field(page, 'Upload a table…').setInputFiles(scratchFile('list.csv', 'n\n2\n3\n'));
    await type(page, 'ADQL query', 'select n from tap_upload.list');
    await page.keyboard.press('Control+Enter');
    await page.waitForURL(/adql=/);
    await page.evaluate('letRead()');
    await page.getByRole('gridcell').first().waitFor();
    expect(await cellsIn(page, 1)).toEqual(['2', '3']);
  });

  it('aborts the run that a new one replaces', async () => {
    const page = await open('/query');
    await type(page, 'ADQL query', 'select count(*) from hipparcos as a, hipparcos as b, messier');
    await page.keyboard.press('Control+Enter');
    await button(page, 'Abort').waitFor();
    await type(page, 'ADQL query', 'select name from messier');
    await page.keyboard.press('Control+Enter');
    await sees(page, '110 rows');
    await until(
      async () => (await jobsOf(page)).map(({ phase }) => phase).join() === 'COMPLETED,ABORTED',
      10,
    );
  });
});
