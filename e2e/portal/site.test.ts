import { join } from 'node:path';
import { browserPages, button, field, runLink, seriousViolations, sees } from '../harness/browser';
import { newInstallation, ownerConnection } from '../harness/database';
import { describeWith } from '../harness/needs';
import { serveUnderSubPath } from '../harness/nginx';
import { ALMAGEST, launch, run, until } from '../harness/processes';
import { scratchFile, scratchFolder, shared, sharedSettings } from '../harness/shared';
import { setSite } from '../harness/site';
import { textOf } from '../harness/tap-client';
import { newUserWith, type TestUser } from '../harness/users';
import { follow } from './person';

const MARKUP = '<img src=x onerror="alert(1)"> &amp;';
const SITE = {
  name: 'Example Observatory Archive',
  about: `The archive holds synthetic frames,\nfor tests.\n\n${MARKUP}\n`,
  notice: `Down on 5 January. ${MARKUP}`,
  contact: { name: 'Archive desk', email: 'archive@obs.example' },
  licence: { name: 'CC BY 4.0', url: 'https://licence.example/by' },
  acknowledgement: 'This work uses data of the Example Observatory Archive, which are synthetic.',
};
const logoIn = (colour: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="96" height="48"><script>window.hasRun = true</script><circle cx="24" cy="24" r="20" fill="${colour}"/><text x="48" y="32" font-size="22">EO</text></svg>`;

describeWith('chromium', 'nginx')('the site', () => {
  const [open, owner] = [browserPages(), ownerConnection()];
  let settings: NodeJS.ProcessEnv;
  let served: Awaited<ReturnType<typeof serveUnderSubPath>>;
  let worker: ReturnType<typeof launch>;

  beforeAll(async () => {
    settings = {
      ...sharedSettings(),
      ...(await newInstallation(owner)),
      ALMAGEST_SITE_DESCRIPTION: 'From a setting.',
    };
    await setSite(settings, SITE, logoIn('#1d3461'));
    const given = [scratchFile('given.csv', 'n\n1\n'), '--table', 'given', '--descriptor'];
    const descriptor = scratchFile('given.yaml', 'acknowledgement: Cite us too.');
    await run('node', [ALMAGEST, 'ingest', ...given, descriptor], { env: settings });
    worker = launch('node', [ALMAGEST, 'worker'], { env: settings });
    served = await serveUnderSubPath(shared.paths.nginx, scratchFolder(), settings);
  });
  afterAll(() => Promise.all([served.stop(), worker.stop('SIGKILL')]));

  it("shows the operator's texts as text", async () => {
    const page = await open(`${served.url}/`);
    await page.getByRole('heading', { name: SITE.name }).waitFor();
    await sees(page, 'From a setting.');
    const footer = page.getByRole('contentinfo');
    expect(await footer.getByText('CC BY 4.0').getAttribute('href')).toBe(SITE.licence.url);
    expect(await footer.getByText('archive@').getAttribute('href')).toBe(
      'mailto:archive@obs.example',
    );
    await follow(page, 'How to acknowledge');
    await sees(page, 'Archive desk');
    expect(await page.getByLabel('Notice').innerText()).toBe(SITE.notice);
    expect(await page.title()).toBe(`About · ${SITE.name}`);
    expect(await page.locator('.about > p').allInnerTexts()).toEqual([
      'From a setting.',
      'The archive holds synthetic frames, for tests.',
      MARKUP,
    ]);
  });

  it("offers the site's and the table's acknowledgement with the downloads, to be copied", async () => {
    const page = await open(served.url + runLink('select n from given'), {
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    await button(page, 'Download…').click();
    await button(field(page, 'Acknowledgement').locator('..'), 'Copy').click();
    await sees(page, 'Copied');
    expect(await page.evaluate('navigator.clipboard.readText()')).toBe(
      `${SITE.acknowledgement} Cite us too.`,
    );
  });

  it.each([
    { width: 1280, colorScheme: 'light' },
    { width: 390, colorScheme: 'dark' },
  ] as const)('fits $width px in $colorScheme', async ({ width, colorScheme }) => {
    const page = await open(`${served.url}/about`, {
      viewport: { width, height: 800 },
      colorScheme,
    });
    await sees(page, 'Archive desk');
    expect(await seriousViolations(page)).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
    const folder = process.env.SCREENSHOTS;
    if (folder)
      await page.screenshot({
        path: join(folder, `about-${width}-${colorScheme}.png`),
        fullPage: true,
      });
  });

  it('has the logo in its header and as its icon, and never runs its script', async () => {
    const page = await open(`${served.url}/tables`, { provokes: /Blocked script execution/ });
    await until(() => page.evaluate("document.querySelector('header img')?.naturalWidth === 96"));
    const logo = await page.evaluate<string>("document.querySelector('header img').src");
    expect(
      await page.evaluate("[...document.querySelectorAll('[rel=icon]')].map(({ href }) => href)"),
    ).toEqual([logo]);
    await page.goto(logo);
    expect(await page.evaluate('[document.documentElement.tagName, window.hasRun]')).toEqual([
      'svg',
      undefined,
    ]);
  });

  it('leads an operator, and nobody else, to their page', async () => {
    const [operator, other] = await Promise.all([
      newUserWith({ isOperator: true }),
      newUserWith({}),
    ]);
    const linksOf = async (user: TestUser) => {
      const page = await open('/account', { signedInAs: user });
      await sees(page, 'API tokens');
      return page.getByRole('navigation').getByRole('link', { name: 'Operator' });
    };
    const link = await linksOf(operator);
    await link.click();
    await sees(link.page(), /^Worker \d+ on /);
    expect(await (await linksOf(other)).count()).toBe(0);
  });

  it('follows a change without a restart', async () => {
    const site = async () => JSON.parse(await textOf(`${served.url}/api/site`));
    const before = await site();
    await setSite(settings, SITE, logoIn('red'));
    await until(async () => (await site()).logo !== before.logo);
    expect(await textOf(served.url + (await site()).logo)).toBe(logoIn('red'));
    await setSite(settings, {});
    await until(async () => (await site()).name === 'Almagest');
    expect((await fetch(`${served.url}/api/logo`)).status).toBe(404);
  });
});
