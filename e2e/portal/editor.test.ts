import { browserPages, downloadedRows, field, sees } from '../harness/browser';
import { describeWith } from '../harness/needs';
import { scratchFile } from '../harness/shared';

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
});
