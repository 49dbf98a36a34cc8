import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { publish } from '../harness/database';
import { mockServer } from '../harness/http';
import { run } from '../harness/processes';
import { scratchFolder, shared } from '../harness/shared';
import { newUserWith } from '../harness/users';

const FILES = `${shared.url}/files/linked_frames`;
const AWKWARD = '/night 1/a+b&c=é#.fits';

const credentials: unknown[] = [];
const original = mockServer(({ url = '', headers }, response) => {
  credentials.push(headers.authorization);
  response.end(`bytes of ${new URL(url, 'http://host').searchParams.get('file')}`);
});

beforeAll(() =>
  publish(
    'linked_frames',
    ['filehand text', 'taken date', 'program text'],
    [
      ['/night 1/one.fits', '2001-01-01', 'L1'],
      [AWKWARD, '2001-01-01', 'L1'],
      ['/../up.fits', '2001-01-01', 'L1'],
      ['/held.fits', '2999-01-01', 'L1'],
    ],
    {
      files: { column: 'filehand', url: `http://${original.host}/get?file={path}&mode=raw` },
      embargo: { date: 'taken', months: 12, program: 'program' },
    },
  ),
);

it("leads to the other archive's file, whatever characters its path has", async () => {
  const response = await fetch(`${FILES}/${encodeURIComponent(AWKWARD)}`);
  expect(await response.text()).toBe(`bytes of ${AWKWARD}`);
  expect(new URL(response.url).host).toBe(original.host);
});

it.each(['held.fits', 'unlisted.fits', '..%2Fup.fits'])('has no link for %s', async (path) => {
  expect((await fetch(`${FILES}/${path}`, { redirect: 'manual' })).status).toBe(404);
});

it("writes a script that follows the links, and keeps the user's credentials here", async () => {
  const { headers } = await newUserWith({ piOf: ['L1'] });
  const query = 'select filehand from linked_frames';
  const script = await fetch(`${FILES}?${new URLSearchParams({ query, format: 'curl' })}`, {
    headers,
  });
  const cwd = scratchFolder();
  credentials.length = 0;
  const words = ['-s', '--', '-H', `Authorization: ${headers.authorization}`];
  expect(await run('sh', words, { cwd, input: await script.text() })).toMatchObject({ status: 0 });
  expect(readFileSync(join(cwd, 'held.fits'), 'utf8')).toBe('bytes of /held.fits');
  expect(credentials).toEqual([undefined, undefined, undefined]);
});

it('gives the address in DataLink, without a preview', async () => {
  const links = await fetch(`${shared.url}/datalink?ID=/night+1/one.fits&RESPONSEFORMAT=json`);
  const { data } = await links.json();
  expect(data.map((row: string[]) => row[1])).toEqual([
    `http://${original.host}/get?file=/night%201/one.fits&mode=raw`,
  ]);
});

it.each(['/night 1/one.fits?view=preview', '?file=/night 1/one.fits'])(
  'says why there is no %s, and asks the other archive nothing',
  async (rest) => {
    const asked = original.requests.length;
    const response = await fetch(FILES + rest);
    expect([response.status, await response.text()]).toEqual([
      400,
      expect.stringContaining('in another archive'),
    ]);
    expect(original.requests).toHaveLength(asked);
  },
);

it.each([
  'http://{path}',
  'http://host{path}',
  'file:///{path}',
  'http://a:b@host/{path}',
  'http://host/',
])('refuses %s as the address of files', async (url) => {
  const files = { column: 'filehand', url };
  await expect(publish('never_linked', ['filehand text'], [['a']], { files })).rejects.toThrow(
    'The url of files must be like',
  );
});
