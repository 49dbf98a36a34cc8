import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { extraProcesses, newInstallation, ownerConnection } from '../harness/database';
import { mockServer } from '../harness/http';
import { ALMAGEST, launch, run, until } from '../harness/processes';
import { almagest, scratchFolder, shared, tap } from '../harness/shared';

const owner = ownerConnection();
const processes = extraProcesses();

it('copies a table with its metadata into a second Almagest, under a limit on rows', async () => {
  const env = await newInstallation(owner);
  const [source, copy] = await Promise.all([
    processes.api({ ALMAGEST_MAX_ROWS: '400' }),
    processes.api(env),
  ]);
  const where = "date_obs >= '2014-01-01' and date_obs < '2015-01-01' -- a year";
  expect(
    await run('node', [ALMAGEST, 'mirror', source.url, 'koa_nirc2', '--where', where], { env }),
  ).toMatchObject({ status: 0, stderr: '' });

  const rows = `select * from koa_nirc2 where ${where}\norder by koaid`;
  const original = String(await tap.bytes({ query: rows, format: 'csv' }));
  expect(original.split('\n').length).toBeGreaterThan(800);
  expect(
    String(await copy.bytes({ query: 'select * from koa_nirc2 order by koaid', format: 'csv' })) ===
      original,
  ).toBe(true);
  // dqa_date is text that holds dates.
  const columns =
    "select column_name, datatype, xtype, unit, ucd, description, principal from tap_schema.columns where table_name = 'koa_nirc2' and column_name <> 'dqa_date' order by column_index";
  expect(await copy.rows(columns)).toEqual(await tap.rows(columns));
  expect(
    await copy.column("select description from tap_schema.tables where table_name = 'koa_nirc2'"),
  ).toEqual([expect.stringMatching(/^Synthetic/)]);
});

describe("a service with nexsciTAP's ways", () => {
  const CAP = 40;
  /** In no order, with repeated keys, a quote in a key, and rows without one. */
  const FRAMES = Array.from({ length: 300 }, (_, n) => ({
    koaid: n % 50 === 0 ? null : `N2'${String((n * 77) % 140).padStart(3, '0')}`,
    n,
    utdatetime: `2014-09-06 03:00:${String(n % 60).padStart(2, '0')}.50`,
  }));
  const faults = {
    queue: [] as ('busy' | 'cut' | 'short')[],
    pagesUntilSilence: Infinity,
    pages: [] as string[],
  };

  function matching(query: string) {
    const bounds = [...query.matchAll(/koaid (>|<=|<) '((?:[^']|'')*)'/g)].map(([, test, text]) => [
      test,
      text.replaceAll("''", "'"),
    ]);
    return FRAMES.filter(({ koaid }) => {
      if (koaid === null) return bounds.length === 0 && !query.includes('IS NOT NULL');
      return (
        !query.includes('IS NULL') &&
        bounds.every(([test, key]) =>
          test === '>' ? koaid > key : test === '<' ? koaid < key : koaid <= key,
        )
      );
    });
  }

  function votable(names: string[], rows: unknown[][]) {
    const fields = names.map(
      (name) =>
        `<FIELD name="${name}" ${/^(n|row_count)$/.test(name) ? 'datatype="int"' : 'datatype="char" arraysize="*"'}/>`,
    );
    const body = rows.map(
      (row) => `<TR>${row.map((cell) => `<TD>${cell ?? ''}</TD>`).join('')}</TR>`,
    );
    const status = rows.length === 0 ? 'OVERFLOW' : 'OK';
    return `<VOTABLE><RESOURCE><INFO name="QUERY_STATUS" value="${status}"/><TABLE>${fields.join('')}<DATA><TABLEDATA>${body.join('')}</TABLEDATA></DATA></TABLE></RESOURCE></VOTABLE>`;
  }

  const mock = mockServer(async (request, response) => {
    const query = new URLSearchParams((await request.toArray()).join('')).get('QUERY') ?? '';
    if (!query.includes('FROM frames'))
      return response.end(
        '<VOTABLE><RESOURCE><INFO name="QUERY_STATUS" value="ERROR">No such table</INFO></RESOURCE></VOTABLE>',
      );
    if (query.includes('COUNT(*)'))
      return response.end(votable(['row_count'], [[matching(query).length]]));
    // TOP acts before ORDER BY, and the cap leaves no mark.
    const rows = matching(query).slice(
      0,
      Math.min(CAP, Number(/TOP (\d+)/.exec(query)?.[1] ?? CAP)),
    );
    if (query.includes('ORDER BY'))
      return response.end(
        votable(
          ['koaid'],
          rows
            .map(({ koaid }) => koaid)
            .sort()
            .map((koaid) => [koaid]),
        ),
      );

    const isPage = !query.includes('TOP');
    if (isPage && faults.pagesUntilSilence-- <= 0) return undefined;
    if (isPage) faults.pages.push(query);
    const fault = isPage ? faults.queue.shift() : undefined;
    const xml = votable(
      Object.keys(FRAMES[0]),
      rows.slice(fault === 'short' ? 1 : 0).map(Object.values),
    );
    return response
      .writeHead(fault === 'busy' ? 503 : 200)
      .end(fault === 'cut' ? xml.slice(0, -80) : xml);
  });

  const mirror = (table: string) => [
    'mirror',
    `http://${mock.host}/TAP`,
    'frames',
    '--table',
    table,
    '--page-rows',
    '100',
  ];

  async function expectWhole(table: string) {
    const expected = FRAMES.map(({ koaid, n, utdatetime }) => [
      koaid,
      n,
      utdatetime.replace(' ', 'T').slice(0, -1),
    ]);
    expect(
      await tap.rows(`select * from ${table} where utdatetime > '2014-09-06' order by n`),
    ).toEqual(expected);
  }

  it('is copied whole, through errors and answers that are cut short', async () => {
    faults.queue = ['busy', 'cut', 'short'];
    expect(await almagest(...mirror('mirrored'))).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/status 503[^]*The answer is damaged/),
    });
    await expectWhole('mirrored');
  });

  it('is copied on from where an interruption left it', async () => {
    Object.assign(faults, { pages: [], pagesUntilSilence: 5 });
    const first = launch('node', [ALMAGEST, ...mirror('resumed')], { cwd: scratchFolder() });
    await until(() => faults.pagesUntilSilence < 0);
    await first.stop('SIGKILL');
    expect(await tap.refusal('select * from resumed')).toContain('Unknown table');

    Object.assign(faults, { pages: [], pagesUntilSilence: Infinity });
    expect((await almagest(...mirror('resumed'))).stderr).toMatch(
      /Going on after the [1-9]\d* rows/,
    );
    expect(faults.pages.filter((query) => query.includes('IS NOT NULL'))).toEqual([]);
    await expectWhole('resumed');
    expect(readdirSync(join(shared.home, 'mirrors'))).toEqual([]);
  });

  it('loads nothing if some rows never arrive', async () => {
    faults.queue = Array(1000).fill('short');
    expect(await almagest(...mirror('partial'))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/sends \d+ of the \d+ rows.*--key/),
    });
    expect(await tap.refusal('select * from partial')).toContain('Unknown table');
  });

  it("passes on the service's refusal", async () => {
    expect(await almagest('mirror', `http://${mock.host}/TAP`, 'other')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('No such table'),
    });
  });
});
