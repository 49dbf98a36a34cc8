import { browserPages, button, field, runLink, sees } from '../harness/browser';
import { extraProcesses } from '../harness/database';
import { rawRequest } from '../harness/http';
import { describeWith, itWith } from '../harness/needs';
import { python } from '../harness/python';
import { shared } from '../harness/shared';
import { outcomeOf, post, TapClient, textOf } from '../harness/tap-client';
import { newUser } from '../harness/users';
import { follow, type } from './person';

const { url = '', apiUrl = '' } = shared.subPath ?? {};
const BRIGHTEST = [['Sirius'], ['Canopus']];

const statusOf = async (address: string) => (await rawRequest(address)).status;

describeWith('nginx')('under a sub-path', () => {
  const processes = extraProcesses();

  it('links to jobs, results and files through the proxy', async () => {
    const tap = new TapClient(`${url}/tap`);
    const job = await tap.submit({ query: 'select top 1 name from messier', phase: 'RUN' });
    expect(await outcomeOf(job)).toBe('COMPLETED');
    expect(await textOf(job)).toContain(`href="${url}/tap/async/${job.slice(-32)}/results/result"`);
    expect(await textOf(`${url}/TAP/capabilities`)).toContain(`>${url}/tap</accessURL>`);
    const [file] = await tap.column(
      "select top 1 access_url from ivoa.obscore where access_url like '%N2.%'",
    );
    expect(file).toContain(`${url}/files/`);
    expect(await textOf(String(file))).toMatch(/^SIMPLE {2}=/);
  });

  itWith('python')('serves astroquery and pyvo', async () => {
    expect(await python('sub_path.brightest_by_jobs', `${url}/tap`)).toEqual([
      BRIGHTEST,
      BRIGHTEST,
    ]);
  });

  it('sends its cookies only below the base path', async () => {
    const { name, password } = await newUser();
    const answers = [
      await post(`${url}/login`, { username: name, password }),
      await post(`${url}/tap/async`, {}),
    ];
    for (const { headers } of answers) expect(headers.get('set-cookie')).toMatch(/Path=\/archive;/);
  });

  it("passes over the session cookie of the host's other applications", async () => {
    const statusWith = async (cookie: string) =>
      (await fetch(`${url}/api/user`, { headers: { cookie } })).status;
    expect(await statusWith('JSESSIONID=0A1B2C')).toBe(200);
    expect(await statusWith('JSESSIONID=almagest_ended; JSESSIONID=0A1B2C')).toBe(401);
  });

  it('adds a missing slash, with the proxy and without it', async () => {
    for (const start of [url, `${apiUrl}/archive`]) {
      const answer = await fetch(`${start}?at=M31`);
      expect([answer.status, answer.url]).toEqual([200, `${start}/?at=M31`]);
    }
  });

  it('answers a proxy that takes the base path off', async () => {
    expect(await textOf(`${apiUrl}/search`)).toBe(await textOf(`${url}/search`));
    const { headers } = await post(`${apiUrl}/tap/async`, {});
    expect(headers.get('location')).toContain(`${url}/tap/async/`);
  });

  it('keeps its routes if the base path begins like one of them', async () => {
    const api = await processes.api({ PUBLIC_URL: 'https://obs.example/tap' });
    expect(await api.column("select name from messier where name = 'M1'")).toEqual(['M1']);
  });

  it("has metrics only at the root of the API's own port", async () => {
    expect(await statusOf(`${apiUrl}/metrics`)).toBe(200);
    for (const path of ['metrics', '/metrics/', '%6detrics?a', 'archive/metrics'])
      expect(await statusOf(`${url}/${path}`)).toBe(404);
  });

  describeWith('chromium')('the portal', () => {
    const open = browserPages();

    it('goes from page to page and back without loading one anew', async () => {
      const page = await open(`${url}/tables`);
      await page.evaluate('window.isFirstLoad = true');
      await page
        .getByRole('banner')
        .getByRole('link', { name: /Almagest/ })
        .click();
      expect(await field(page, 'TAP address').innerText()).toBe(`${url}/tap`);
      await follow(page, 'Search');
      await type(page, 'Object or position', 'M45');
      await button(page, 'Start afresh').click();
      await page.waitForURL(`${url}/search?*afresh*`);
      await page.goBack();
      await page.goBack();
      await sees(page, 'What is here');
      expect([page.url(), await page.evaluate('window.isFirstLoad')]).toEqual([`${url}/`, true]);
    });

    it('shows its own page for an unknown address', async () => {
      const page = await open(`${url}/no/such/page`, { provokes: 404 });
      await follow(page, 'Go to the first page');
      await sees(page, 'What is here');
    });

    it("leaves alone what the host's other pages keep in the tab", async () => {
      const page = await open(url + runLink('select 1 from messier'), {
        signedInAs: await newUser(),
      });
      await page.getByRole('grid').waitFor();
      await page.evaluate("sessionStorage.setItem('kept visit', 'of another archive')");
      await page.goto('./account');
      await button(page, 'Sign out').click();
      await field(page, 'Password').waitFor();
      const kept = JSON.stringify(await page.evaluate('({ ...sessionStorage })'));
      expect(kept).toContain('of another archive');
      expect(kept).not.toContain('messier');
      expect(await page.evaluate('Object.keys(localStorage)')).toEqual(['/archive session']);
    });
  });
});
