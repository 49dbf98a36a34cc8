import { join } from 'node:path';
import { browserPages, button, field, runLink, sees } from '../harness/browser';
import { describeWith } from '../harness/needs';
import { launch, ROOT } from '../harness/processes';
import { DEBIAN_PYTHON } from '../harness/programs';
import { scratchFolder, type PlainTable } from '../harness/shared';
import { newUser } from '../harness/users';

const HUB = 'http://127.0.0.1:21012';

describeWith('chromium', 'python')('SAMP', () => {
  const open = browserPages();
  let desk: ReturnType<typeof launch> | undefined;
  afterAll(() => desk?.stop('SIGKILL'));

  it("sends a user's own rows to desktop tools, on a click", async () => {
    const page = await open(
      runLink("select koaid, ra from koa_nirc2 where progid = 'P001N2' order by koaid"),
      { signedInAs: await newUser('P001N2'), mayCall: HUB, provokes: /ERR_CONNECTION_REFUSED/ },
    );
    const calls: string[] = [];
    page.on('request', (request) => request.url().startsWith(HUB) && calls.push(request.url()));
    await field(page, 'Filter koaid').fill('N2.20240110.18600');
    await sees(page, '1 pass the filters');
    expect(calls).toEqual([]);

    // A hub of the developer's own must not be called.
    await page.route(`${HUB}/`, (route) => route.abort('connectionrefused'), { times: 1 });
    await button(page, 'Send…').click();
    await sees(page, 'No SAMP hub answers on this computer');

    const cwd = scratchFolder();
    desk = launch(DEBIAN_PYTHON, [join(ROOT, 'e2e/python/samp_desk.py')], {
      cwd,
      env: { HOME: cwd, PYTHONDONTWRITEBYTECODE: '1' },
    });
    await desk.prints('ready');
    await button(page, 'Try again').click();
    await sees(page, 'The SAMP hub has refused this page');
    await button(page, 'Try again').click();
    await button(page, 'Send to topcat').click();
    await sees(page, 'topcat has loaded 1 row.');
    await page.getByRole('radio', { name: /^All/ }).check();
    await button(page, 'Send to all').click();
    await sees(page, 'Aladin has loaded 12 rows.');
    await sees(page, 'Broken has not loaded the table. Out of memory.');
    // A tool that never replies holds up only itself.
    await sees(page, 'Sending to Frozen…');
    expect(await button(page, 'Send to Frozen').isDisabled()).toBe(true);
    expect(await button(page, 'Send to topcat').isEnabled()).toBe(true);

    const [first, ...others]: (PlainTable & { tool: string })[] = (
      desk.printed.stdout.match(/^\{.*/gm) ?? []
    ).map((line) => JSON.parse(line));
    expect(first).toMatchObject({
      tool: 'topcat',
      units: [null, 'deg'],
      rows: [['N2.20240110.18600.fits', expect.closeTo(83.82, 1)]],
    });
    expect(others.map(({ tool, rows }) => `${tool} ${rows.length}`).sort()).toEqual([
      'Aladin 12',
      'topcat 12',
    ]);
    const policy = (await page.request.get('./query')).headers()['content-security-policy'];
    expect(policy).toContain(`connect-src 'self' ${HUB}/;`);
  });
});
