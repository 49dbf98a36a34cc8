import { ownerConnection } from '../harness/database';
import { almagest, shared, tap } from '../harness/shared';
import { post } from '../harness/tap-client';
import { rawRequest } from '../harness/http';
import { basic, newUser, userCommand, type TestUser } from '../harness/users';

const database = ownerConnection();
const COUNT = `${tap.url}/sync?format=csv&query=select count(*) from koa_nirc2 where propint > 18`;

async function statusFor(headers: Record<string, string>) {
  return (await fetch(COUNT, { headers })).status;
}

async function proprietaryRows(headers: Record<string, string>) {
  return Number((await (await fetch(COUNT, { headers })).text()).split(/\r?\n/)[1]);
}

async function cookieOf({ name, password }: TestUser) {
  const login = await post(`${shared.url}/login`, { username: name, password });
  const [cookie] = login.headers.getSetCookie();
  expect(cookie).toMatch(/^JSESSIONID=\w+; .*HttpOnly; SameSite=Lax/);
  return { cookie: cookie.split(';')[0] };
}

let user: TestUser;
beforeAll(async () => {
  user = await newUser('P001N2');
});

it.each([
  ['a wrong password', () => basic(user.name, 'not the password')],
  ['an unknown user', () => basic('nobody', 'not the password')],
  ['a name with a NUL', () => basic('a\0b', 'not the password')],
  ['an unknown token', () => ({ authorization: 'Bearer nothing' })],
  ['an unknown scheme', () => ({ authorization: 'Digest nothing' })],
  ['an unknown session', () => ({ cookie: 'JSESSIONID=nothing' })],
])('answers %s with 401, not with public rows', async (_, headers) => {
  const response = await fetch(COUNT, { headers: headers() });
  expect(response.status).toBe(401);
  expect(response.headers.get('www-authenticate')).toContain('Basic realm');
});

it('declares how to sign in', async () => {
  const text = await (await fetch(`${tap.url}/capabilities`)).text();
  expect(text.match(/(?<=sso#)\w+/g)).toEqual(['BasicAA', 'cookie', 'OAuth']);
});

it('follows the operator at once: grants, revocations, passwords and removal', async () => {
  const changing = await newUser();
  const { name, headers } = changing;
  const session = await cookieOf(changing);
  const job = await tap.submit({ query: 'select 1 from messier' }, headers);
  expect(await proprietaryRows(headers)).toBe(0);
  await almagest('user', 'grant', name, 'P001N2', 'P002N2');
  expect(await proprietaryRows(session)).toBe(24);
  expect(await almagest('user', 'revoke', name, 'P01N2')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no member of "P01N2"'),
  });
  await almagest('user', 'revoke', name, 'P001N2');
  expect(await proprietaryRows(headers)).toBe(12);

  await userCommand('another password', 'password', name);
  const renewed = basic(name.toUpperCase(), 'another password');
  expect([await statusFor(headers), await statusFor(session), await statusFor(renewed)]).toEqual([
    401, 401, 200,
  ]);

  await almagest('user', 'remove', name);
  expect(await statusFor(renewed)).toBe(401);
  await userCommand('another password', 'add', name);
  expect((await fetch(job, { headers: renewed })).status).toBe(404);
});

it('refuses a short password', async () => {
  expect(await userCommand('short', 'add', 'brief')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('from 10 to'),
  });
});

it('makes and revokes tokens, and stores no secret', async () => {
  const url = `${shared.url}/api/tokens`;
  const { id, secret } = await (await post(url, { label: 'laptop' }, user.headers)).json();
  const bearer = { authorization: `Bearer ${secret}` };
  const { cookie } = await cookieOf(user);
  expect(await proprietaryRows(bearer)).toBe(12);
  expect((await post(url, {}, bearer)).status).toBe(403);
  expect((await almagest('user', 'list')).stdout).toMatch(new RegExp(`token ${id} .* laptop`));

  const { rows } = await database.query(
    'SELECT u::text || t::text AS text FROM almagest.users AS u JOIN almagest.tokens AS t ON owner = name WHERE name = $1',
    [user.name],
  );
  const stored = rows.map(({ text }) => text).join();
  expect(stored).toContain('scrypt$');
  for (const plain of [secret, user.password, cookie.slice(-64)])
    expect(stored).not.toContain(plain);

  await fetch(`${url}/${id}`, { method: 'DELETE', headers: user.headers });
  expect(await statusFor(bearer)).toBe(401);
});

it('ends a session at logout', async () => {
  const session = await cookieOf(user);
  await post(`${tap.url}/logout`, {}, session);
  expect(await statusFor(session)).toBe(401);
});

it("refuses another site's use of a cookie or password, but not a link from it", async () => {
  const session = await cookieOf(user);
  const status = async (method: string, path: string, headers: object) =>
    (await rawRequest(`${tap.url}/${path}`, { method, headers: { ...headers } })).status;
  const foreign = { origin: 'https://elsewhere.example' };
  expect(await status('POST', 'async', { ...session, ...foreign })).toBe(403);
  expect(await status('POST', 'async', { ...session, origin: 'null' })).toBe(403);
  expect(await status('POST', 'async', { ...user.headers, 'sec-fetch-site': 'same-site' })).toBe(
    403,
  );
  expect(await status('POST', 'login', foreign)).toBe(403);
  expect(
    await status('GET', 'async', {
      ...session,
      'sec-fetch-site': 'same-site',
      'sec-fetch-dest': 'image',
    }),
  ).toBe(403);
  expect(
    await status('GET', 'async', {
      ...session,
      'sec-fetch-site': 'cross-site',
      'sec-fetch-dest': 'document',
    }),
  ).toBe(200);
  expect(await status('POST', 'async', { ...session, origin: shared.url })).toBe(303);
  expect(await status('POST', 'async', foreign)).toBe(303);
});

it('stops guessing after ten wrong passwords, also in parallel, and leaves others alone', async () => {
  const target = await newUser();
  const together = (ask: (n: number) => Promise<number>) =>
    Promise.all(Array.from({ length: 16 }, (_, n) => ask(n)));
  expect(await together(() => statusFor(target.headers))).toEqual(Array(16).fill(200));
  const statuses = await together((n) => statusFor(basic(target.name, `guess ${n}`)));
  expect(statuses.sort()).toEqual([...Array(10).fill(401), ...Array(6).fill(429)]);

  const right = await fetch(COUNT, { headers: target.headers });
  expect(right.status).toBe(429);
  expect(Number(right.headers.get('retry-after'))).toBeGreaterThan(60);
  expect(await statusFor(user.headers)).toBe(200);
});
