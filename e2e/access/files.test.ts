import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { publish } from '../harness/database';
import { rawRequest } from '../harness/http';
import { describeWith, itWith } from '../harness/needs';
import { run } from '../harness/processes';
import { python } from '../harness/python';
import { scratchFolder, shared, tap } from '../harness/shared';
import { post, uploading } from '../harness/tap-client';

const URL = `${shared.url}/files/holdings`;
const outside = scratchFolder();
const root = join(outside, 'root');
const AWKWARD = `night 1/it's $(touch made) "é" #1 50%+?[a].txt`;
const SERVED = {
  'plain.txt': '0123456789',
  [AWKWARD]: 'awkward',
  'page.html': '<script>',
  'empty.txt': '',
};
const ESCAPING = [
  '../secret.txt',
  'link.txt',
  'folder/secret.txt',
  join(outside, 'secret.txt'),
  `${root}-2/secret.txt`,
  'night 1',
  'gone.txt',
];
const IMAGES = ['unsigned.fits', 'cube.fits', 'cube.fits.gz', 'table.fits'];

const urlOf = (path: string) => `${URL}/${encodeURIComponent(path)}`;
const selection = (paths: string[]) =>
  `${URL}?${new URLSearchParams(paths.map((path) => ['file', path]))}`;

beforeAll(async () => {
  const others = {
    'unlisted.txt': 'x',
    'whole.txt': 'whole',
    '../secret.txt': 'secret',
    '../root-2/secret.txt': 'secret',
  };
  for (const [path, text] of Object.entries({ ...SERVED, ...others })) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  symlinkSync(join(outside, 'secret.txt'), join(root, 'link.txt'));
  symlinkSync(outside, join(root, 'folder'));
  symlinkSync('plain.txt', join(root, 'alias.txt'));
  const values = [
    ...Object.keys(SERVED),
    ...ESCAPING,
    ...IMAGES,
    'alias.txt',
    join(root, 'whole.txt'),
  ];
  await publish(
    'holdings',
    ['filehand text'],
    values.map((value) => [value]),
    { files: { column: 'filehand', root } },
  );
});

it.each([
  ...Object.entries(SERVED),
  ['alias.txt', '0123456789'],
  [join(root, 'whole.txt'), 'whole'],
])('serves %s', async (path, text) => {
  const response = await fetch(urlOf(path));
  expect([response.status, await response.text()]).toEqual([200, text]);
  expect(response.headers.get('content-disposition')).toMatch(/^attachment/);
  expect(response.headers.get('content-type')).not.toContain('html');
});

it.each([...ESCAPING, 'unlisted.txt', 'a\0b', "x' OR '1' = '1"])(
  'does not serve %j',
  async (path) => {
    const { status, text } = await rawRequest(urlOf(path));
    const cause = ESCAPING.includes(path) ? 'lacks the file of this row' : 'no such file';
    expect([status, text]).toEqual([404, expect.stringContaining(cause)]);
  },
);

it('serves a range, unless the file has changed', async () => {
  const part = await fetch(urlOf('plain.txt'), { headers: { range: 'bytes=2-4' } });
  expect([part.status, part.headers.get('content-range'), await part.text()]).toEqual([
    206,
    'bytes 2-4/10',
    '234',
  ]);
  const statusWith = async (headers: Record<string, string>) =>
    (await fetch(urlOf('plain.txt'), { headers })).status;
  expect(await statusWith({ range: 'bytes=2-', 'if-range': part.headers.get('etag') ?? '' })).toBe(
    206,
  );
  expect(await statusWith({ range: 'bytes=2-', 'if-range': '"old"' })).toBe(200);
  expect(await statusWith({ range: 'bytes=10-' })).toBe(416);
});

it('gives a file the same address in ADQL and in a list', async () => {
  const listed = await (await fetch(`${selection([AWKWARD])}&format=urls`)).text();
  const [escaped] = await tap.column(
    "select almagest_url_escape(filehand) from holdings where filehand like 'night 1/%'",
  );
  expect(listed).toBe(`${URL}/${escaped}\n`);
  expect(decodeURIComponent(String(escaped))).toBe(AWKWARD);
});

it('selects by a query, and refuses too many files by name', async () => {
  const query =
    "select filehand from holdings where filehand like 'p%' or filehand = 'gone.txt' order by 1";
  expect(await (await post(URL, { query, format: 'json' })).json()).toMatchObject({
    files: [
      { path: 'page.html', size: 8 },
      { path: 'plain.txt', size: 10 },
    ],
    missing: ['gone.txt'],
  });
  const tooMany = await post(URL, { query: 'select cast(hip as varchar) from hipparcos' });
  expect([tooMany.status, await tooMany.text()]).toEqual([
    413,
    expect.stringContaining('limit of 20000 files'),
  ]);
});

it('selects by a query on an uploaded list', async () => {
  const query = 'select filehand from holdings join tap_upload.t on filehand = t.name || t.ending';
  const list = uploading('name;ending\r\nplain;.txt\r\nunlisted;.txt\r\n');
  expect(await (await post(URL, { query, format: 'urls', ...list })).text()).toBe(
    `${URL}/plain.txt\n`,
  );
});

itWith('python')('passes on how an uploaded list was read', async () => {
  const query = 'select filehand from holdings join tap_upload.t on filehand = t.name';
  const list = uploading(
    'name,ra,dec\nplain.txt,"about\n250.4",36.4\nb,85.2,-2.4\nc,266.4,-29\nd,51.3,30.6\n',
  );
  const answer = (format: string) => post(URL, { query, format, ...list });
  const { notes } = await (await answer('json')).json();
  expect(notes).toEqual([expect.stringMatching(/^t: .*"about/s)]);
  const note = notes[0].replaceAll('\n', '?');
  expect((await (await answer('curl')).text()).split('\n')).toContain(`# ${note}`);
  const zip = Buffer.from(await (await answer('zip')).arrayBuffer()).toString('base64');
  expect(await python('discovery.unzip', `data:;base64,${zip}`)).toEqual({
    'NOTES.txt': `How the upload was read:\n${note}\n`,
    'plain.txt': SERVED['plain.txt'],
  });
});

itWith('curl')(
  'the script fetches the files, and runs nothing that is in their names',
  async () => {
    const input = await (
      await fetch(`${selection([...Object.keys(SERVED), 'x\rtouch made'])}&format=curl`)
    ).text();
    const cwd = scratchFolder();
    expect(await run('sh', [], { cwd, input })).toMatchObject({ status: 0, stderr: '' });
    for (const [path, text] of Object.entries(SERVED))
      expect(readFileSync(join(cwd, path), 'utf8')).toBe(text);
    expect(readdirSync(cwd)).toHaveLength(4);
    expect(existsSync(join(cwd, 'made'))).toBe(false);
  },
);

describeWith('python')('with astropy and Python', () => {
  beforeAll(() => python('discovery.write_images', root));

  it('a ZIP holds the files, and lists what it left out', async () => {
    expect(
      await python(
        'discovery.unzip',
        selection([...Object.keys(SERVED), '/plain.txt', 'link.txt', 'unlisted.txt']),
      ),
    ).toEqual({
      ...SERVED,
      'MISSING.txt': expect.stringMatching(/:\nlink.txt\nunlisted.txt\n$/),
    });
  });

  it.each(IMAGES.slice(0, 3))(
    'the preview of %s has its source at the lower left, on a dark grey sky',
    async (name) => {
      const { size, source, sky } = await python<{ size: number[]; source: number[]; sky: number }>(
        'discovery.look_at',
        `${urlOf(name)}?view=preview`,
      );
      expect(size).toEqual([367, 200]);
      expect(Math.hypot(source[0] - 50, source[1] - 169)).toBeLessThan(1.5);
      expect(sky).toBeGreaterThan(5);
      expect(sky).toBeLessThan(100);
    },
  );

  it.each(['cube.fits', 'cube.fits.gz'])('the header of %s has all its parts', async (name) => {
    const text = await (await fetch(`${urlOf(name)}?view=header`)).text();
    expect(text.match(/^(SIMPLE|XTENSION= '\w+|END$)/gm)).toEqual([
      'SIMPLE',
      'END',
      "XTENSION= 'BINTABLE",
      'END',
      "XTENSION= 'IMAGE",
      'END',
    ]);
  });

  it.each([
    ['table.fits', 'holds no image'],
    ['plain.txt', 'not a FITS file'],
  ])('says why %s has no preview', async (name, cause) => {
    const response = await fetch(`${urlOf(name)}?view=preview`);
    expect([response.status, await response.text()]).toEqual([400, expect.stringContaining(cause)]);
  });
});
