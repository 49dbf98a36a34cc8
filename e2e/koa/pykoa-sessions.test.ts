import { browserPages } from '../harness/browser';
import { ownerConnection } from '../harness/database';
import { mockServer } from '../harness/http';
import { describeWith } from '../harness/needs';
import { almagest, shared } from '../harness/shared';
import { post, textOf } from '../harness/tap-client';
import { newUserWith, type TestUser } from '../harness/users';
import { PyKoa } from './pykoa-client';

/** The sample's first proprietary night, of the program P001N2. */
const NIGHT = { instrument: 'nirc2', date: '2024-01-10' };
const QUERY = "select koaid from koa_nirc2 where progid = 'P001N2'";

const owner = ownerConnection();
const newMember = () => newUserWith({ piOf: ['P001N2'] });
const signedIn = ({ name, password }: TestUser, url = shared.url) =>
  new PyKoa(`${url}/`).login(name, password);
const loginUrl = ({ name, password }: TestUser) =>
  `${shared.url}/cgi-bin/KoaAPI/nph-koaLogin?userid=${name}&password=${password}`;
const statusOf = async (url: string, init?: RequestInit) =>
  (await fetch(url, { redirect: 'manual', ...init })).status;

let member: TestUser;
beforeAll(async () => {
  member = await newMember();
});

describe('the login', () => {
  it("shows a program's rows to its members alone", async () => {
    const other = await newUserWith({ piOf: ['P002N2'] });
    const clients = [await signedIn(member), await signedIn(other), new PyKoa(`${shared.url}/`)];
    const rows = await Promise.all(clients.map((koa) => koa.rows(NIGHT)));
    expect(rows.map((found) => new Set(found.map(({ progid }) => progid)))).toEqual([
      new Set(['P001N2']),
      new Set(),
      new Set(),
    ]);
  });

  it('shares the limit on wrong passwords with the other ways of signing in', async () => {
    const user = await newMember();
    for (let guess = 0; guess < 10; guess++)
      await expect(signedIn({ ...user, password: `guess${guess}` })).rejects.toThrow(
        /^The user name or the password is wrong\.$/,
      );
    await expect(signedIn(user)).rejects.toThrow('Too many wrong passwords');
    expect(await statusOf(`${shared.url}/api/user`, { headers: user.headers })).toBe(429);
  });

  it('has its cookie outlive the session, whose end is then an error and not fewer rows', async () => {
    const user = await newMember();
    const cookie = (await fetch(loginUrl(user))).headers.getSetCookie()[0];
    expect(Number(/Max-Age=(\d+)/.exec(cookie)?.[1])).toBeGreaterThan(5 * 365 * 86_400);

    const koa = await signedIn(user);
    const rows = await koa.rows(NIGHT, 1);
    await owner.query('UPDATE almagest.tokens SET expires_at = now() WHERE owner = $1', [
      user.name,
    ]);
    await expect(koa.rows(NIGHT)).rejects.toThrow(/^The session has ended. Sign in again.$/);
    for (const [path, agent] of [
      ['tap', 'python-requests/2.32'],
      ['TAP', 'pyVO/1.7'],
    ]) {
      const headers = { cookie: koa.cookie ?? '', 'user-agent': agent };
      const other = await fetch(`${shared.url}/${path}/async`, { method: 'POST', headers });
      expect(other.headers.get('content-type')).toMatch(/^application\/x-votable\+xml/);
    }
    expect((await koa.download(rows)).errors).toEqual([
      expect.stringContaining('The session has ended'),
    ]);
  });
});

describeWith('chromium')('a link to the login on another site', () => {
  const open = browserPages();
  const site = mockServer((_, response) =>
    response.setHeader('content-type', 'text/html').end(`<a href="${loginUrl(member)}">Go</a>`),
  );

  it('does not sign the browser in', async () => {
    const page = await open(`http://${site.host}/`, { mayCall: shared.url, provokes: /40[34]/ });
    await page.getByRole('link').click();
    await page.getByText('A browser cannot sign in at this address').waitFor();
    expect(await page.context().cookies()).toEqual([]);
  });

  // Over plain HTTP to a host other than localhost, a browser sends no Sec-Fetch headers.
  it.each([
    { 'user-agent': 'Mozilla/5.0 (X11; Linux x86_64)' },
    { 'upgrade-insecure-requests': '1' },
    { 'sec-fetch-site': 'none' },
    { origin: 'null' },
  ])('is known by %j alone', async (headers) => {
    const response = await fetch(loginUrl(member), { headers });
    expect([response.status, response.headers.getSetCookie()]).toEqual([403, []]);
  });
});

describe("a job's own address", () => {
  let koa: PyKoa;
  let [job, id, key] = ['', '', ''];
  const parts = (address: string) => address.slice(address.lastIndexOf('/') + 1).split('-');
  beforeAll(async () => {
    koa = await signedIn(member);
    await koa.queryAdql(QUERY);
    job = koa.job;
    [id, key] = parts(job);
  });

  it('reads the job and its result without credentials', async () => {
    expect(key).toMatch(/^[0-9a-f]{64}$/);
    expect(await textOf(`${job}/phase`)).toBe('COMPLETED');
    expect(await textOf(`${job}/results`)).toContain(`href="${job}/results/result"`);
    expect(await textOf(`${job}/results/result`)).toContain('N2.20240110.');
  });

  it('changes nothing', async () => {
    const changes = await Promise.all([
      fetch(job, { method: 'DELETE' }),
      post(job, { action: 'DELETE' }),
      post(`${job}/parameters`, { query: 'select 1' }),
      post(`${job}/phase`, { phase: 'ABORT' }),
      post(`${job}/destruction`, { destruction: '2000-01-01' }),
      post(`${shared.url}/api/jobs/${id}-${key}/name`, { name: 'mine' }),
      post(`${shared.url}/api/jobs/${id}-${key}/links`, { format: 'csv' }),
    ]);
    expect(changes.map(({ status }) => status)).toEqual(changes.map(() => 404));
    for (const answer of changes) expect(await answer.text()).not.toContain(key.slice(0, 12));
    await post(`${shared.url}/tap/deletejobs`, { job_ids: `${id}-${key}` });
    expect(await textOf(`${job}/phase`)).toBe('COMPLETED');
  });

  it('opens no other job, and the id alone opens nothing', async () => {
    await koa.queryAdql(QUERY);
    const [otherId, otherKey] = parts(koa.job);
    const addresses = [id, `${id}-`, `${id}-${otherKey}`, `${otherId}-${key}`];
    for (const address of addresses)
      expect(await statusOf(`${shared.url}/tap/async/${address}/results/result`)).toBe(404);
  });

  it("is in no list, and not in the database's record", async () => {
    for (const list of ['/tap/async', '/api/jobs']) {
      const text = await (await fetch(shared.url + list, { headers: member.headers })).text();
      expect([text.includes(id), text.includes(key)]).toEqual([true, false]);
    }
    const { rows } = await owner.query(
      'SELECT * FROM almagest.jobs JOIN almagest.job_keys ON job = id WHERE id = $1',
      [id],
    );
    expect([rows.length, JSON.stringify(rows).includes(key)]).toEqual([1, false]);
  });

  it('lets the owner change the job, with credentials', async () => {
    await koa.queryAdql(QUERY);
    expect(await statusOf(koa.job, { method: 'DELETE', headers: member.headers })).toBe(303);
    expect(await statusOf(koa.job)).toBe(404);
  });

  it('is not given after any other way of signing in', async () => {
    const { name: username, password } = member;
    const login = await post(`${shared.url}/tap/login`, { username, password });
    const cookie = login.headers.getSetCookie()[0].split(';')[0];
    for (const headers of [{ cookie }, { ...member.headers, cookie: koa.cookie ?? '' }]) {
      const created = await post(`${shared.url}/tap/async`, { query: QUERY }, headers);
      const address = created.headers.get('location') ?? '';
      expect([parts(address).length, await statusOf(address)]).toEqual([1, 404]);
    }
  });

  it("shows an earlier result after the loss of a program, as the owner's password does", async () => {
    const user = await newMember();
    const own = await signedIn(user);
    const rows = await own.rows(NIGHT, 1);
    const result = `${own.job}/results/result`;
    await almagest('user', 'revoke', user.name, 'P001N2');
    expect(await textOf(result)).toContain(rows[0].koaid);
    expect([await own.rows(NIGHT), (await own.download(rows)).files.size]).toEqual([[], 0]);
  });

  it.each<[string, (user: TestUser, cookie: string) => Promise<unknown>]>([
    ['a logout', (_, cookie) => post(`${shared.url}/tap/logout`, {}, { cookie })],
    ['a lock', ({ name }) => almagest('user', 'lock', name)],
    ['a removal', ({ name }) => almagest('user', 'remove', name)],
    [
      'a new password',
      ({ password, headers }) =>
        post(
          `${shared.url}/api/password`,
          { old_password: password, new_password: `new ${password}` },
          headers,
        ),
    ],
    [
      "the session's last day",
      ({ name }) =>
        owner.query('UPDATE almagest.tokens SET expires_at = now() WHERE owner = $1', [name]),
    ],
  ])('ends with %s', async (_, end) => {
    const user = await newMember();
    const own = await signedIn(user);
    expect(await own.queryAdql(QUERY)).toContain('N2.20240110.');
    await end(user, own.cookie ?? '');
    expect([await statusOf(own.job), await statusOf(`${own.job}/results/result`)]).toEqual([
      404, 404,
    ]);
  });
});
