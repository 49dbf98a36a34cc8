import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import {
  browserPages,
  button,
  download,
  downloadedRows,
  field,
  runLink,
  sees,
} from '../harness/browser';
import { publish } from '../harness/database';
import { describeWith, itWith } from '../harness/needs';
import { portalUrl } from '../harness/portal-url';
import { run, until } from '../harness/processes';
import { describeWithEachPython, python } from '../harness/python';
import {
  almagest,
  scratchFile,
  scratchFolder,
  shared,
  tap,
  type PlainTable,
} from '../harness/shared';
import { newUser, type TestUser } from '../harness/users';

const NIGHT = "from koa_nirc2 where koaid like '%20140906%'";

describeWith('chromium')('taking a result home', () => {
  const open = browserPages();

  it('gives the 212 selected stars in the order of the grid, and hidden ones only if asked', async () => {
    const stars = await tap.rows(
      'select hip, vmag from hipparcos where vmag < 5 order by hip desc',
    );
    const selected = stars.slice(0, 212);
    const page = await open(runLink('select hip, ra, vmag from hipparcos where vmag < 5'));
    for (let clicks = 0; clicks < 2; clicks++)
      await page.getByRole('grid').getByRole('button', { name: /^hip/ }).click();
    await field(page, 'Filter hip').pressSequentially(`>=${selected[211][0]}`);
    await sees(page, '212 pass the filters');
    await field(page, 'All').check();
    await button(page, 'Remove the filter on hip').click();
    const hips = async () => (await downloadedRows(page)).slice(1).map(([hip]) => Number(hip));
    expect(await hips()).toEqual(selected.map(([hip]) => hip));
    await button(page, 'Close').click();

    await field(page, 'Filter vmag').pressSequentially('<3');
    const isBright = ([, vmag]: unknown[]) => Number(vmag) < 3;
    await sees(page, `212 selected, ${212 - selected.filter(isBright).length} of them hidden`);
    expect(await hips()).toEqual(selected.filter(isBright).map(([hip]) => hip));
    for (const [choice, rows] of [
      [/whole selection/, selected],
      [/filtered rows/, stars.filter(isBright)],
      [/^All /, stars],
    ] as const) {
      await page.getByRole('radio', { name: choice }).check();
      expect(await hips()).toEqual(rows.map(([hip]) => hip));
    }
  });

  itWith('python')(
    'keeps exact values and units in every format, without the hidden columns',
    async () => {
      await publish(
        'exact_values',
        ['id long', 'spare int', 'flux double Jy', 'label text'],
        [
          ['9007199254740993', 1, 0.1 + 0.2, 'a b'],
          ['2', 2, 5, 'left out'],
          ['9007199254740995', 3, 1e-300, 'c'],
        ],
      );
      const page = await open(runLink('select * from exact_values order by spare'));
      await field(page, 'Filter flux').fill('<1');
      await page.getByRole('button', { name: 'flux Jy' }).click();
      await button(page, 'Columns…').click();
      await page.getByRole('checkbox', { name: 'spare' }).uncheck();
      await button(page, 'Close').click();
      const rows = [
        ['9007199254740995', 1e-300, 'c'],
        ['9007199254740993', 0.1 + 0.2, 'a b'],
      ];
      const formats = {
        VOTable: 'votable',
        'VOTable, binary': 'votable/b2',
        FITS: 'fits',
        ECSV: 'ecsv',
        IPAC: 'ipac',
        TSV: 'tsv',
      };
      const reading: Promise<PlainTable>[] = [];
      for (const [label, format] of Object.entries(formats))
        reading.push(python('tables.read', await download(page, label), format));
      const tables = await Promise.all(reading);
      for (const table of tables)
        expect(table).toMatchObject({ names: ['id', 'flux', 'label'], rows });
      expect(tables.map(({ units }) => units[1])).toEqual(['Jy', 'Jy', 'Jy', 'Jy', 'Jy', null]);
      const parquet = await run('node', [
        'e2e/harness/read-parquet.mjs',
        await download(page, 'Parquet'),
      ]);
      expect(JSON.parse(parquet.stdout).rows).toEqual(rows);
      expect(readFileSync(await download(page, 'JSON'), 'utf8')).toContain(
        '[9007199254740993,0.30000000000000004,"a b"]',
      );
      await page.getByLabel('Include the 1 hidden column').check();
      expect((await downloadedRows(page)).map((row) => row[1])).toEqual(['spare', '3', '1']);
    },
  );

  it.each([true, false])('copies rows for a spreadsheet (secure context: %s)', async (isSecure) => {
    const query =
      "select top 2 name, -1.5 as \"=n\", '=1+1' as sum, 'a\"b' as mark from messier order by 1";
    const page = await open(runLink(query), { permissions: ['clipboard-read', 'clipboard-write'] });
    // Browsers trust loopback, so the page has to be told that it is on plain HTTP.
    await page.evaluate(`Object.defineProperty(window, 'isSecureContext', { value: ${isSecure} })`);
    const pasted = () => page.evaluate('navigator.clipboard.readText()');
    const [names, cells] = ["name\t'=n\tsum\tmark\n", `\t-1.5\t'=1+1\t"a""b"\n`];
    await page.getByRole('gridcell', { name: 'M10' }).click();
    await page.keyboard.press('Control+c');
    await sees(page, 'Copied 1 row');
    expect(await pasted()).toBe(`${names}M10${cells}`);
    await button(page, 'Download…').click();
    await page.getByRole('radio', { name: 'All 2 rows' }).check();
    await button(page, 'Copy to the clipboard').click();
    await sees(page, 'Copied 2 rows');
    expect(await pasted()).toBe(`${names}M1${cells}M10${cells}`);
  });

  it('shows a download that waits or fails, and stays on the page', async () => {
    const page = await open(runLink(`select top 3 koaid, filehand ${NIGHT}`), {
      provokes: /status of 404|ERR_/,
    });
    const saved: string[] = [];
    page.on('download', (file) => saved.push(file.suggestedFilename()));
    await button(page, 'Download…').click();
    await sees(page, '3 files');
    const url = page.url();
    const fails = async (name: string, cause: string) => {
      await button(page, name).click();
      await page.getByRole('dialog').getByRole('alert').getByText(cause).last().waitFor();
    };

    await page.route('**/extract', () => undefined, { times: 1 });
    await button(page, 'FITS').click();
    await sees(page, 'Preparing the table as FITS…');
    await button(page, 'Cancel').click();
    await page.getByText('Preparing').waitFor({ state: 'detached' });

    // The service stops between the portal's check and the browser's own request.
    await page.route('**/api/files/*', (route) =>
      route.request().isNavigationRequest() ? route.abort('connectionrefused') : route.fallback(),
    );
    await fails('ZIP', 'cannot be reached');
    // The job is deleted in that same moment.
    await page.route('**/extract?*', async (route) => {
      await fetch(
        route
          .request()
          .url()
          .replace('/api/jobs', '/tap/async')
          .replace(/\/extract.*/, ''),
        { method: 'DELETE', redirect: 'manual' },
      );
      await route.fallback();
    });
    await fails('CSV', 'There is no job');
    await page.context().setOffline(true);
    await fails('TSV', 'cannot be reached');
    expect([saved, page.url()]).toEqual([[], url]);
  });

  it('saves nothing once the session has ended, and says why', async () => {
    const page = await open(runLink(`select top 3 koaid, filehand ${NIGHT}`), {
      signedInAs: await newUser(),
    });
    const saved: string[] = [];
    page.on('download', (file) => saved.push(file.suggestedFilename()));
    await button(page, 'Download…').click();
    await sees(page, '3 files');
    await page.context().clearCookies();
    await button(page, 'ZIP').click();
    await sees(page, 'Your session has ended');
    expect(saved).toEqual([]);
  });

  it('says that FITS has no room for 1,000 columns', async () => {
    const columns = Array.from({ length: 1000 }, (_, index) => `${index} as c${index}`);
    const job = await tap.submit({
      query: `select top 1 ${columns.join()} from messier`,
      phase: 'RUN',
    });
    const page = await open(`/results?job=${job.slice(-32)}`, { provokes: 400 });
    await button(page, 'Download…').click();
    await button(page, 'FITS').click();
    await sees(page, 'holds at most 999 columns, and the result has 1000');
  });

  itWith('python')('has previews and files for ObsCore rows of several tables', async () => {
    const [[path]] = await tap.rows(`select top 1 filehand ${NIGHT} and koaimtyp = 'object'`);
    const frame = readFileSync(join(shared.home, 'sample', String(path)));
    const root = scratchFolder();
    mkdirSync(join(root, 'night 1'));
    writeFileSync(join(root, 'night 1/a+b.fits'), frame);
    await publish('second_camera', ['id text', 'path text'], [['second', 'night 1/a+b.fits']], {
      files: { column: 'path', root },
      obscore: { columns: { calib_level: '1' } },
    });
    const page = await open(
      runLink(
        `select obs_collection from ivoa.obscore where obs_collection = 'second_camera' or access_url like '%${path}' order by 1`,
      ),
    );
    await button(page, 'Add previews and files').click();
    await button(page, 'Previews').click();
    await until(async () => (await page.getByAltText('Preview of the frame').count()) === 2);
    expect(await python('discovery.unzip', `file://${await download(page, 'ZIP')}`)).toEqual({
      [`koa_nirc2${path}`]: frame.toString('latin1'),
      'second_camera/night 1/a+b.fits': frame.toString('latin1'),
    });
    await button(page, 'Close').click();
    await page.getByRole('button', { name: 'a+b' }).click();
    expect(readFileSync(await download(page, 'Download the file (31.7 kB)'))).toEqual(frame);
  });

  it('takes the files of both sides of a join, unless one is hidden', async () => {
    const query = `select s.filehand as frame, d.filehand as dark
      from (select top 2 filehand ${NIGHT} and koaimtyp = 'object' order by koaid) as s,
      (select top 3 filehand ${NIGHT} and koaimtyp = 'dark' order by koaid) as d`;
    const pairs = await tap.rows(query);
    const urls = (paths: unknown[]) =>
      [...new Set(paths)].map((path) => `${portalUrl()}/files/koa_nirc2${String(path)}`).sort();
    const page = await open(runLink(query));
    const listed = async () =>
      readFileSync(await download(page, 'List of URLs'), 'utf8')
        .trim()
        .split('\n')
        .sort();
    expect(await listed()).toEqual(urls(pairs.flat()));
    await sees(page, 'The files of 6 rows, in frame and dark');

    await button(page, 'Close').click();
    await button(page, 'Columns…').click();
    await page.getByRole('checkbox', { name: 'frame' }).uncheck();
    await page.keyboard.press('Escape');
    expect(await listed()).toEqual(urls(pairs.map(([, dark]) => dark)));
  });

  it('adds the file column after a target list, and selects frames on the wall', async () => {
    const search = {
      table: 'koa_nirc2',
      shape: 'list',
      targets: '238 27.6',
      radius: '50',
      column: 'koaid',
      sort: 'koaid',
      run: '1',
    };
    const frames = await tap.column(
      'select filehand from koa_nirc2 where distance(ra, dec, 238, 27.6) < 50.0 / 60 order by koaid',
    );
    const page = await open(`/search?${new URLSearchParams(search)}`, {
      viewport: { width: 390, height: 800 },
    });
    const previews: string[] = [];
    page.on(
      'request',
      (request) => request.url().includes('view=preview') && previews.push(request.url()),
    );
    await button(page, 'Add previews and files').click();
    await button(page, 'Previews').click();
    await page.getByAltText('Preview of the frame').nth(1).click();
    await page
      .getByAltText('Preview of the frame')
      .nth(3)
      .click({ modifiers: ['Shift'] });
    expect(
      readFileSync(await download(page, 'List of URLs'), 'utf8')
        .trim()
        .split('\n'),
    ).toEqual(frames.slice(1, 4).map((path) => `${portalUrl()}/files/koa_nirc2${path}`));
    expect(previews.length).toBeLessThan(Math.min(15, frames.length));
  });

  describe('as code', () => {
    let user: TestUser;
    let token: string;
    beforeAll(async () => {
      user = await newUser('P001N2');
      token = (await almagest('user', 'token', user.name)).stdout.trim();
    });

    async function printedBy(
      page: Page,
      client: string,
      interpreter: string,
      cwd = scratchFolder(),
    ) {
      if (!(await page.getByRole('dialog').isVisible())) await button(page, 'Download…').click();
      await page.getByRole('tab', { name: client }).click();
      const code = await field(page, `Code for ${client}`).innerText();
      const env = { HOME: cwd, ALMAGEST_TOKEN: token };
      const { status, stdout, stderr } = await run(interpreter, ['-c', code], { cwd, env });
      expect(status === 0 ? '' : stderr).toBe('');
      return stdout;
    }

    /** The frames in Orion are proprietary. The label and the condition try the quoting. */
    function proprietaryMatches() {
      const search = {
        table: 'koa_nirc2',
        shape: 'list',
        targets: "Ori'on $HOME é,83.82,-5.39",
        column: 'koaid',
        where: 'koaid',
        is: '<>',
        value: '$HOME\\"""',
        run: '1',
      };
      return open(`/search?${new URLSearchParams(search)}`, { signedInAs: user });
    }
    const MATCH = /Ori'on \$HOME é.*N2\.20240110/;

    describeWithEachPython()('runs after a target list, with a token', (_, interpreter) => {
      it('for astroquery and pyvo', async () => {
        const page = await proprietaryMatches();
        for (const client of ['astroquery', 'pyvo'])
          expect(await printedBy(page, client, interpreter)).toMatch(MATCH);
        await sees(page, 'the code needs an API token');
      });
    });

    itWith('curl')('runs after a target list, with a token, for curl', async () => {
      expect(await printedBy(await proprietaryMatches(), 'curl', 'sh')).toMatch(MATCH);
    });

    itWith('curl', 'current-python')('keeps MAXREC', async () => {
      const query = 'select name from messier order by name';
      const job = await tap.submit({ query, maxrec: 2, phase: 'RUN' });
      const page = await open(`/results?job=${job.slice(-32)}`);
      const python = shared.paths['current-python'];
      for (const [client, interpreter] of [
        ['curl', 'sh'],
        ['pyvo', python],
        ['astroquery', python],
      ])
        expect((await printedBy(page, client, interpreter)).match(/M\d+/g)).toEqual(['M1', 'M10']);
    });

    itWith('curl')('offers a large upload under the name that it reads', async () => {
      const page = await open('/query');
      await field(page, 'Upload a table…').setInputFiles(
        scratchFile('My list.csv', `n\n${'12345\n'.repeat(5000)}`),
      );
      await field(page, 'ADQL query').fill('select sum(n) as total from tap_upload.my_list ');
      await page.keyboard.press('Control+Enter');
      const cwd = scratchFolder();
      writeFileSync(
        join(cwd, 'my_list.csv'),
        readFileSync(await download(page, 'Save my_list.csv (30 kB)')),
      );
      expect(await printedBy(page, 'curl', 'sh', cwd)).toContain(String(12345 * 5000));
    });
  });
});
