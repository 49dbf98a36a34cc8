import { parse } from 'csv-parse/sync';
import { ownerConnection } from '../harness/database';
import { almagest, scratchFile, shared, tap } from '../harness/shared';
import { post } from '../harness/tap-client';
import { basic, newUserWith } from '../harness/users';

const database = ownerConnection();
const PASSWORD = 'a password of my own';

/** Each of the sample's two proprietary programs has twelve frames. */
async function proprietaryRows(headers: Record<string, string>) {
  const query = 'select count(*) from koa_nirc2 where propint > 18';
  const response = await post(`${tap.url}/sync`, { query, format: 'csv' }, headers);
  return response.ok ? Number((await response.text()).split('\n')[1]) : `status ${response.status}`;
}

async function sessionOf(username: string, password: string) {
  const login = await post(`${shared.url}/login`, { username, password });
  return { cookie: login.headers.getSetCookie()[0].split(';')[0] };
}

const secretOf = (link: string) => new URL(link).hash.replace('#link=', '');
const reset = async (link: string, password = PASSWORD) =>
  (
    await post(`${shared.url}/api/password/reset`, {
      secret: secretOf(link),
      new_password: password,
    })
  ).status;
const importing = (content: string, ...options: string[]) =>
  almagest('user', 'import', scratchFile('users.csv', content), ...options);

it('changes nothing for a list with a mistake', async () => {
  expect(await importing('user,programs\nlisted-never,P001N2\ntwo words,P001N2')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Line 3: "two words".*\nNothing was changed/),
  });
  const { rows } = await database.query("SELECT FROM almagest.users WHERE name = 'listed-never'");
  expect(rows).toEqual([]);
});

it("takes a list's users to their rows, and a second import undoes nothing", async () => {
  const list =
    '\uFEFFUser;Programs;PI\r\nlisted-pi;P001N2;x\r\nlisted-member;"P001N2; p002n2";\r\n';
  const first = await importing(list, '--links');
  expect(first.stderr).toContain('No row has the program "p002n2". Did you mean "P002N2"?');
  expect(first.stderr).not.toContain('"P001N2"');
  const links = parse<Record<string, string>>(first.stdout, { columns: true });
  expect(links.map(({ user }) => user)).toEqual(['listed-member', 'listed-pi']);
  const [member, pi] = links.map(({ user }) => basic(user, PASSWORD));
  expect(await proprietaryRows(basic('listed-pi', ''))).toBe('status 401');

  expect([await reset(links[1].link), await proprietaryRows(pi)]).toEqual([204, 12]);
  const membership = `${shared.url}/api/members?program=P001N2&user=listed-member`;
  expect((await fetch(membership, { method: 'DELETE', headers: pi })).status).toBe(204);

  expect(await importing(list, '--links')).toMatchObject({
    status: 0,
    stdout: 'user,link,expires\n',
    stderr: expect.stringMatching(/listed-member was not made a member .* since listed-pi revoked/),
  });
  expect([await reset(links[0].link), await proprietaryRows(member)]).toEqual([204, 0]);
  await post(membership, {}, pi);
  expect(await proprietaryRows(member)).toBe(12);
  const itself = membership.replace('listed-member', 'listed-pi');
  expect((await fetch(itself, { method: 'DELETE', headers: pi })).status).toBe(403);
});

it('keeps a locked user out in every way, also after an import and a new password', async () => {
  const { name, password, headers } = await newUserWith({ piOf: ['P001N2'] });
  const token = {
    authorization: `Bearer ${(await almagest('user', 'token', name)).stdout.trim()}`,
  };
  const ways = [headers, token, await sessionOf(name, password)];
  const rowsByEach = () => Promise.all(ways.map(proprietaryRows));
  expect(await rowsByEach()).toEqual([12, 12, 12]);

  await almagest('user', 'lock', name);
  const whileLocked = await rowsByEach();
  expect(whileLocked).toEqual(['status 401', 'status 401', 'status 401']);
  await importing(`user,programs\n${name},P001N2`);
  const link = await almagest('user', 'link', name);
  expect(link.stderr).toContain(`${name} is locked`);
  expect(await reset(link.stdout.trim(), password)).toBe(204);
  expect(await rowsByEach()).toEqual(whileLocked);
  const login = async (password: string) =>
    (await post(`${shared.url}/login`, { username: name, password })).text();
  expect(await login(password)).toContain('This account is locked');
  expect(await login('a wrong guess')).not.toContain('locked');

  await almagest('user', 'unlock', name);
  expect(await rowsByEach()).toEqual([12, 12, whileLocked[2]]);
  expect(await almagest('user', 'unlock', name)).toMatchObject({ status: 1 });
});

it('gives and takes roles by command', async () => {
  const { name, headers } = await newUserWith();
  const [granted] = await Promise.all([
    almagest('user', 'grant', name, 'P002N2', 'P0O1N2', '--pi'),
    almagest('user', 'grant-operator', name),
    almagest('user', 'grant-staff', name),
  ]);
  expect(granted.stderr).toBe('Warning: No row has the program "P0O1N2". Did you mean "P001N2"?\n');
  expect((await almagest('user', 'list')).stdout).toContain(
    `${name} is a member of P002N2, P0O1N2.\n  PI of P002N2, P0O1N2\n  staff\n  operator\n`,
  );
  await Promise.all([
    almagest('user', 'revoke', name, 'P002N2', '--pi'),
    almagest('user', 'revoke', name, 'P0O1N2'),
    almagest('user', 'revoke-operator', name),
    almagest('user', 'revoke-staff', name),
  ]);
  expect(await (await fetch(`${shared.url}/api/user`, { headers })).json()).toEqual({
    user: { name, programs: ['P002N2'], piOf: [], isOperator: false, isStaff: false },
  });
});

it('lets a link work once, while it is the latest and has not expired', async () => {
  const { name, password, headers } = await newUserWith();
  const newLink = async () => (await almagest('user', 'link', name)).stdout.trim();
  const [session, replaced, link] = [
    await sessionOf(name, password),
    await newLink(),
    await newLink(),
  ];
  const stored = await database.query('SELECT l::text FROM almagest.password_links AS l');
  expect(JSON.stringify(stored.rows)).toContain(name);
  expect(JSON.stringify(stored.rows)).not.toContain(secretOf(link));

  const expireIn = (interval: string) =>
    database.query(
      'UPDATE almagest.password_links SET expires_at = now() + $2::interval WHERE owner = $1',
      [name, interval],
    );
  await expireIn('-1 s');
  expect(await reset(link)).toBe(404);
  await expireIn('1 h');
  expect([await reset(replaced), await reset(link, 'short')]).toEqual([404, 400]);
  expect((await Promise.all([reset(link), reset(link)])).sort()).toEqual([204, 404]);
  expect(await Promise.all([session, headers, basic(name, PASSWORD)].map(proprietaryRows))).toEqual(
    ['status 401', 'status 401', 0],
  );
});

it('changes a password only with the old one, and stops guessing until a link is used', async () => {
  const { name, password } = await newUserWith();
  const other = await sessionOf(name, password);
  const change = (old: string, session: Record<string, string>) =>
    post(`${shared.url}/api/password`, { old_password: old, new_password: PASSWORD }, session);
  const changed = await change(password, await sessionOf(name, password));
  const renewed = { cookie: changed.headers.getSetCookie()[0].split(';')[0] };
  expect([await proprietaryRows(other), await proprietaryRows(renewed)]).toEqual(['status 401', 0]);

  const guesses = await Promise.all(Array.from({ length: 11 }, (_, n) => change(`${n}`, renewed)));
  expect(guesses.map(({ status }) => status).sort()).toEqual([...Array(10).fill(403), 429]);
  await reset((await almagest('user', 'link', name)).stdout.trim());
  expect(await proprietaryRows(basic(name, PASSWORD))).toBe(0);
});
