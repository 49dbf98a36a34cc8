import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { extraProcesses, newInstallation, ownerConnection } from '../harness/database';
import { ALMAGEST, launch, run, until } from '../harness/processes';
import { almagest, scratchFolder, sharedSettings, tap } from '../harness/shared';
import { errorVotable, mockNexsci, type Fault, type MockRow } from './mirror-nexsci';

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
  ).toEqual([expect.stringMatching(/^Synthetic(?!.*Almagest's sample)/)]);
});

describe("a service with nexsciTAP's faults", () => {
  const service = mockNexsci([
    { name: 'koaid', type: 'char' },
    { name: 'n', type: 'int', unit: '"' },
    { name: 'utdatetime', type: 'time' },
    { name: 'checked', type: 'time' },
    { name: 'filter', type: 'char' },
    { name: 'remark', type: 'char' },
  ]);

  const frame = (n: number, koaid: string | null): MockRow => ({
    koaid,
    n,
    utdatetime: n % 7 === 0 ? null : `2014-09-06 03:00:${String(n % 60).padStart(2, '0')}.500000`,
    checked: null,
    filter: 'None',
    remark: ['None', null, 'a <b> & c', 'x[y[1]]>2', 'é\x07'][n < 5 ? n : n % 3],
  });
  /** In no order, with repeated keys, a quote in a key, and rows without one. */
  const MIXED = Array.from({ length: 300 }, (_, n) =>
    frame(n, n % 50 === 0 ? null : `N2'${String((n * 77) % 140).padStart(3, '0')}`),
  );
  const inOrder = (length: number) =>
    Array.from({ length }, (_, n) => frame(n, `N2.${String(n).padStart(5, '0')}`));
  beforeEach(() => void (service.rows = MIXED));

  const mirror = (table: string, pageRows = 100) => [
    ...['mirror', service.url(), 'frames', '--table', table, '--page-rows', String(pageRows)],
  ];

  /** Each of these faults meets one page. */
  const inTurn =
    (...faults: Fault[]): Fault =>
    (asked, response) =>
      asked.isPage && faults.shift()?.(asked, response);
  const withoutFirstRow: Fault = ({ xml }, response) =>
    response.end(xml.replace(/<TR>[^]*?<\/TR>/, ''));
  const afterRows = (xml: string, count: number) =>
    `${xml.split('</TR>\n', count).join('</TR>\n')}</TR>\n`;
  const timesOut: Fault = (_, response) => response.writeHead(504).end('<h1>Gateway Timeout</h1>');

  async function expectWhole(table: string) {
    const { rows } = await owner.query({
      text: `SELECT koaid, n, to_char(utdatetime, 'YYYY-MM-DD HH24:MI:SS.US'), checked, filter, remark FROM archive.${table} ORDER BY n`,
      rowMode: 'array',
    });
    // Jest would take long to show how so many rows differ.
    const expected = service.rows.map((row) => JSON.stringify(Object.values(row)));
    expect(rows.length).toBe(expected.length);
    expect(rows.find((row, index) => JSON.stringify(row) !== expected[index])).toBeUndefined();
  }

  it('is copied with the usual pages, which have no closing tags, and with its null times', async () => {
    service.rows = inOrder(30_000);
    const where = ['--where', 'n >= 0 -- all of them'];
    expect(
      await almagest('mirror', service.url(), 'frames', '--table', 'unclosed', ...where),
    ).toMatchObject({ status: 0, stderr: '' });
    const unclosed = service.answered.filter(({ xml }) => !xml.includes('</VOTABLE>'));
    expect(unclosed.map(({ rowCount }) => rowCount)).toEqual([20_000, 10_000]);
    await expectWhole('unclosed');
    expect(
      await tap.rows(
        "select column_name, xtype, unit from tap_schema.columns where table_name = 'unclosed' and (xtype is not null or unit is not null) order by column_index",
      ),
    ).toEqual([
      ['n', null, '"'],
      ['utdatetime', 'timestamp', null],
      ['checked', 'timestamp', null],
    ]);
  });

  it('does not take a page for whole that has grown, and was cut at the rows that were counted', async () => {
    service.rows = inOrder(10_000);
    service.fault = inTurn(({ xml }, response) => {
      service.rows.push(frame(10_000, 'N2.00000.5'));
      return response.end(xml);
    });
    expect(await almagest(...mirror('mirror_grown', 20_000))).toMatchObject({ status: 0 });
    await expectWhole('mirror_grown');
  });

  it('is copied whole, through errors, a limit on rows and answers that are cut short', async () => {
    service.cap = 40;
    const page =
      '<html><style>b {}</style><h1>Internal Server Error</h1><p>The disk is full</html>';
    const faults: (Fault | undefined)[] = [
      (_, response) => response.writeHead(500).end(page),
      undefined,
      ({ xml }, response) => response.end(afterRows(xml, 2)),
      undefined,
      ({ xml }, response) => response.write(xml.slice(0, -80), () => response.destroy()) || true,
      withoutFirstRow,
    ];
    service.fault = (asked, response) => asked.isPage && faults.shift()?.(asked, response);
    expect(await almagest(...mirror('mirrored'))).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(
        /status 500: Internal Server Error The disk is full\.[^]*cut short after row 2[^]*broke off/,
      ),
    });
    await expectWhole('mirrored');
  });

  it('is copied on from where an interruption left it', async () => {
    let pagesUntilSilence = 3;
    service.fault = ({ isPage }) => isPage && pagesUntilSilence-- <= 0;
    // Other suites keep their pages in the shared home folder.
    const env = { ...sharedSettings(), ALMAGEST_HOME: scratchFolder() };
    const start = () => launch('node', [ALMAGEST, ...mirror('resumed', 40)], { env });
    const first = start();
    await until(() => pagesUntilSilence < 0);
    await first.stop('SIGKILL');
    expect(await tap.refusal('select * from resumed')).toContain('Unknown table');

    Object.assign(service, { answered: [], fault: undefined });
    expect((await start().ended).stderr).toMatch(/Going on after the [1-9]\d* rows/);
    expect(service.answered.filter(({ query }) => query.includes('IS NOT NULL'))).toEqual([]);
    await expectWhole('resumed');
    expect(readdirSync(join(env.ALMAGEST_HOME, 'mirrors'))).toEqual([]);
  });

  it('loads nothing if some rows never arrive', async () => {
    service.fault = (asked, response) => asked.isPage && withoutFirstRow(asked, response);
    expect(await almagest(...mirror('partial', 10))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/sends \d+ of the \d+ rows.*--key/),
    });
    expect(await tap.refusal('select * from partial')).toContain('Unknown table');
  });

  it("passes on the service's refusal", async () => {
    expect(await almagest('mirror', service.url(), 'other')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('No such table'),
    });
  });

  it('shrinks pages that time out', async () => {
    service.fault = ({ rowCount, isPage }, response) =>
      isPage && rowCount > 80 && response.end(errorVotable('Query timed out'));
    expect(await almagest(...mirror('shrunk', 300))).toMatchObject({
      status: 0,
      stderr: 'The service gave up on a query: Query timed out. Going on with pages of 74 rows.\n',
    });
    await expectWhole('shrunk');
  });

  it('turns to jobs if small pages time out too, and deletes them', async () => {
    service.fault = (asked, response) => asked.isPage && timesOut(asked, response);
    expect(await almagest(...mirror('by_jobs', 300))).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/pages of 74 rows[^]*pages of \d+ rows[^]*async jobs\.\n$/),
    });
    await expectWhole('by_jobs');
    expect(service.answered.filter(({ isPage }) => isPage).map(({ rowCount }) => rowCount)).toEqual(
      [294, 6],
    );
    expect(service.jobs.size).toBe(0);
  });

  it('shows the error of a job, and deletes that job', async () => {
    Object.assign(service, { fault: timesOut, jobPhase: 'ERROR' });
    expect(await almagest(...mirror('mirror_failed'))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('ORA-01555: snapshot too old'),
    });
    expect(service.jobs.size).toBe(0);
  });

  it('deletes its job on Ctrl-C', async () => {
    Object.assign(service, { fault: timesOut, jobPhase: 'EXECUTING' });
    const copying = launch('node', [ALMAGEST, ...mirror('mirror_stopped')], {
      cwd: scratchFolder(),
    });
    await until(() => service.polls > 0);
    expect(service.jobs.size).toBe(1);
    await copying.stop('SIGINT');
    expect(await copying.ended).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Stopped'),
    });
    expect(service.jobs.size).toBe(0);
  });
});
