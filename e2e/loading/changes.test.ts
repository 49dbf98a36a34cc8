import { ownerConnection, planOf, spatialIndexOf, translator } from '../harness/database';
import { itWith } from '../harness/needs';
import { ALMAGEST, launch, run, until } from '../harness/processes';
import { almagest, scratchFile, scratchFolder, tap } from '../harness/shared';
import { textOf } from '../harness/tap-client';

const owner = ownerConnection();

function ingest(table: string, csv: string, ...options: string[]) {
  return almagest('ingest', scratchFile('table.csv', csv), '--table', table, ...options);
}

const descriptor = (yaml: string) => ['--descriptor', scratchFile('table.yaml', yaml)];
const refusal = (message: string) => ({ status: 1, stderr: expect.stringContaining(message) });

function manyRows(count: number, tag: string) {
  const rows = Array.from(
    { length: count },
    (_, i) =>
      `K${100_000 + i}.${tag},${(i * 7) % 360}.5,${(i % 170) - 85}.5,${new Date(1e12 + i * 6e6).toISOString()}\n`,
  );
  return `koaid,ra,dec,utdatetime\n${rows.join('')}`;
}

describe('what ingest decides', () => {
  const CSV =
    'Name,RA,Dec,Seen,Mag\nM31,00:42:44.3,+41:16:09,2020-01-02,3.40\nM1,05:34:31.9,+22:00:52,2020-01-03,8.4\n';

  itWith('curl')(
    'makes ordinary queries use indexes, and ends with a query that runs',
    async () => {
      const { stdout } = await ingest('decided', manyRows(20_000, 'a'));
      expect(stdout).toMatch(
        /Position +ra, dec\n +Key +koaid\n +Indexes +utdatetime\n +For LIKE +koaid/,
      );
      expect((await run('sh', ['-c', stdout.split('Try a query:')[1]])).stdout).toContain(
        'K100000.a',
      );
      const toSql = await translator();
      for (const [where, index] of [
        ['distance(ra, dec, 10, 10) < 1', spatialIndexOf('decided')],
        ["koaid = 'K100007.a'", /Index/],
        ["koaid like '%12345%'", /Index Scan on \w+koaid_idx/],
        ["utdatetime between '2002-01-01' and '2002-01-02'", /utdatetime_idx/],
      ] as const) {
        expect(await planOf(owner, toSql(`select * from decided where ${where}`))).toMatch(index);
      }
    },
  );

  it('is printed by --dry-run as a descriptor that leads to the same decisions, and nothing is loaded', async () => {
    const { stdout } = await ingest('planned', CSV, '--dry-run');
    expect(stdout).toContain(
      'key: [name]\nposition: [ra, dec]\nindexes:\n  btree: [seen]\n  trigram: [name]\n',
    );
    expect(stdout).toContain('  seen: {type: date}\n');
    expect((await ingest('planned', CSV, '--dry-run', ...descriptor(stdout))).stdout).toBe(stdout);
    expect(await tap.refusal('select * from planned')).toContain('Unknown table');
  });

  it('is overridden by a descriptor', async () => {
    const yaml = `
description: Two objects & more
key: [name, seen]
position: none
indexes: {btree: [mag], trigram: []}
principal: [name]
columns:
  Mag: {type: text, unit: mag, ucd: phot.mag, description: As printed}
  seen: {type: timestamp}
examples:
  - {name: The brighter one, query: select name from described where mag < 5}`;
    expect((await ingest('described', CSV, ...descriptor(yaml))).stdout).toMatch(
      /Position +none\n +Key +name, seen\n +Indexes +mag\n +For LIKE +none/,
    );
    expect(
      String(await tap.bytes({ query: 'select top 1 * from described', format: 'csv' })),
    ).toContain('M31,00:42:44.3,+41:16:09,2020-01-02T00:00:00,3.40');
    expect(
      await tap.rows(
        "select column_name, unit, ucd, description, principal from tap_schema.columns where table_name = 'described' and indexed = 1 order by column_index",
      ),
    ).toEqual([
      ['name', null, null, null, 1],
      ['seen', null, null, null, 0],
      ['mag', 'mag', 'phot.mag', 'As printed', 0],
    ]);
    expect(await textOf(`${tap.url}/tables/described`)).toContain('Two objects &amp; more');
    expect(await textOf(`${tap.url}/examples`)).toContain(
      'select name from described where mag &lt; 5',
    );
  });

  it.each([
    ['keys: [name]', 'has the unknown entry "keys"'],
    ['key: [nmae]', 'names the column "nmae"'],
    ['columns: {mag: {type: real}}', 'must be one of boolean'],
    ['columns: {mag: {type: int}}', 'Row 1, column "mag": "3.40" is not a valid int'],
    ['position: [name, seen]', 'cannot be used for a position'],
    ['key: [', 'table.yaml, line 1: '],
  ])('refuses the descriptor %s', async (yaml, message) => {
    expect(await ingest('misdescribed', CSV, ...descriptor(yaml))).toMatchObject(refusal(message));
  });

  it('gives up a guessed key that a late row refutes, and insists on a stated one', async () => {
    const csv = `${manyRows(130_000, 'a')}K100000.a,1,1,\n`;
    expect((await ingest('keyless', csv)).stdout).toMatch(/Key +none[^]*koaid looked like a key/);
    expect(await ingest('keyed', 'id\n1\n1\n', ...descriptor('key: id'))).toMatchObject(
      refusal('Key (id)=(1) is duplicated'),
    );
  });

  it('names the option that settles an ambiguous file', async () => {
    expect(await ingest('ambiguous', 'n,day\n1,03/04/2020\n')).toMatchObject(
      refusal('--date-order dmy or --date-order mdy'),
    );
    await ingest('ambiguous', 'n,day\n1,03/04/2020\n', '--date-order', 'dmy');
    expect(await tap.rows('select * from ambiguous')).toEqual([[1, '2020-04-03']]);
  });
});

describe('--append', () => {
  it('replaces rows with the same key, adds the others, and widens a column', async () => {
    await ingest('grown', 'id,n,code,ra,dec\n1,10,a,1:00:00,+1:00:00\n2,20,b,2:00:00,+2:00:00\n');
    expect(
      (await ingest('grown', 'dec,ra,Code,n,id\n+3:00:00,3:00:00,1.50,21,2\n', '--append')).stdout,
    ).toContain('Added 0 rows to grown, and replaced 1.');
    expect((await ingest('grown', 'id,n,code,ra,dec\n3,0.5,é,,\n', '--append')).stdout).toContain(
      'The column n was widened from int to double.',
    );
    expect(
      String(
        await tap.bytes({
          query: 'select id, n, code, ra_deg from grown order by id',
          format: 'csv',
        }),
      ),
    ).toBe('id,n,code,ra_deg\r\n1,10.0,a,15.0\r\n2,21.0,1.50,45.0\r\n3,0.5,é,\r\n');
    expect(
      await tap.column(
        "select datatype from tap_schema.columns where table_name = 'grown' and column_name = 'code'",
      ),
    ).toEqual(['unicodeChar']);
  });

  it.each([
    ['id,n,code,ra,dec\n7,1,a,,\n8,many,b,,\n', 'Row 2, column "n": "many" is not a valid double'],
    ['id,n,code,ra,dec\n7,1,a,,\n7,2,b,,\n', 'Key (id)=(7) is duplicated'],
    ['id,n\n7,1\n', 'lacks the column "code"'],
  ])('adds nothing of %j', async (csv, message) => {
    expect(await ingest('grown', csv, '--append')).toMatchObject(refusal(message));
    expect(await tap.column('select count(*) from grown')).toEqual([3]);
  });

  it('only adds where there is no key, and creates a table that is missing', async () => {
    for (let run = 0; run < 2; run++) await ingest('log', 'x\n1\n', '--append');
    expect(await tap.column('select x from log')).toEqual([1, 1]);
  });
});

describe('while a table is loaded anew', () => {
  const relations = async () =>
    (
      await owner.query(
        "SELECT relname FROM pg_class WHERE relname LIKE 'busy%' AND relkind = 'r' OR relpersistence = 't'",
      )
    ).rows;
  beforeAll(() => ingest('busy', manyRows(10, 'old')));

  it('a kill leaves the old table whole, and the next run no debris', async () => {
    const loading = launch(
      'node',
      [
        ALMAGEST,
        'ingest',
        scratchFile('big.csv', manyRows(200_000, 'new')),
        '--table',
        'busy',
        '--replace',
      ],
      { cwd: scratchFolder() },
    );
    await until(
      async () =>
        (await owner.query('SELECT FROM pg_stat_progress_copy WHERE tuples_processed > 1000'))
          .rowCount,
    );
    await loading.stop('SIGKILL');
    expect(await tap.rows('select count(*), max(koaid) from busy')).toEqual([[10, 'K100009.old']]);
    await ingest('busy', manyRows(20, 'next'), '--replace');
    expect([await tap.column('select count(*) from busy'), await relations()]).toEqual([
      [20],
      [{ relname: 'busy' }],
    ]);
  });

  it.each([
    ['--replace', 20, 30_000],
    ['--append', 30_000, 60_000],
  ])(
    'queries see all of the old rows or all of the new, with %s',
    async (option, before, after) => {
      let done = false;
      const loading = ingest('busy', manyRows(30_000, option), option).finally(() => (done = true));
      const counts = new Set();
      while (!done) counts.add((await tap.column('select count(*) from busy'))[0]);
      await loading;
      expect([...counts.add((await tap.column('select count(*) from busy'))[0])]).toEqual([
        before,
        after,
      ]);
    },
  );

  it('a long query holds up the replacement, and not other queries', async () => {
    await owner.query('BEGIN; SELECT FROM archive.busy LIMIT 1');
    const loading = ingest('busy', manyRows(5, 'last'), '--replace');
    await until(async () => (await owner.query('SELECT FROM pg_locks WHERE NOT granted')).rowCount);
    expect(
      await tap.column('select count(*) from busy').finally(() => owner.query('COMMIT')),
    ).toEqual([60_000]);
    await loading;
    expect(await tap.column('select count(*) from busy')).toEqual([5]);
  });
});

describe('publish, tables and drop', () => {
  beforeAll(() =>
    owner.query(`
      CREATE SCHEMA own;
      CREATE TABLE own."Logs" (id numeric(18, 0) PRIMARY KEY, "Target" varchar(9), ra numeric, dec float4, seen timestamptz, extra jsonb, flags int4[]);
      COMMENT ON TABLE own."Logs" IS 'Kept by hand'; COMMENT ON COLUMN own."Logs".ra IS 'East';
      INSERT INTO own."Logs" VALUES (9007199254740993, 'Véga', 279.25, 38.5, '2020-01-01 02:00+02', '{"a": 1}', '{1,2}');
      CREATE VIEW own.recent AS SELECT id FROM own."Logs"`),
  );

  it("publish the operator's own table and view, live and with their comments", async () => {
    expect((await almagest('publish', 'own.Logs')).stdout).toContain('add --index');
    expect((await almagest('publish', 'own.Logs', '--index')).stdout).not.toContain('add --index');
    await almagest('publish', 'own.recent');
    const cone =
      "select * from own.logs where distance(ra, dec, 279, 38.5) < 1 and seen = '2020-01-01'";
    expect(await tap.rows(cone)).toEqual([
      ['9007199254740993', 'Véga', 279.25, 38.5, '2020-01-01T00:00:00', '{"a": 1}', '1 2'],
    ]);
    await owner.query('SET enable_seqscan = off');
    expect(
      await planOf(owner, (await translator())(cone)).finally(() => owner.query('RESET ALL')),
    ).toContain('Logs_spoint_idx');

    await owner.query('INSERT INTO own."Logs" (id) VALUES (2)');
    expect(await tap.column('select count(*) from own.recent')).toEqual([2]);
    expect(await textOf(`${tap.url}/tables/own.Logs`)).toMatch(/Kept by hand[^]*East/);
    expect((await almagest('tables')).stdout).toMatch(
      /^messier +110 +9 {2}The Messier objects[^]*^own.recent +1$/m,
    );
  });

  it.each([
    [['publish', 'almagest.jobs'], 'is reserved'],
    [['publish', 'pg_catalog.pg_authid'], 'is reserved'],
    [['publish', 'own.nothing'], 'no table or view "own.nothing"'],
    [['publish', 'archive.messier'], 'published already'],
    [['drop', 'nothing', '--yes'], 'There is no table "nothing"'],
    [['drop', 'tap_schema.keys', '--yes'], 'cannot be dropped'],
  ])('refuse %j', async (args, message) => {
    expect(await almagest(...args)).toMatchObject(refusal(message));
  });

  it("never change or delete the operator's own", async () => {
    expect(await ingest('own.recent', 'a\n1\n', '--replace')).toMatchObject(refusal('is your own'));
    await almagest('drop', 'own.recent', '--yes');
    expect(await tap.refusal('select * from own.recent')).toContain('Unknown table');
    const { rows } = await owner.query(
      "SELECT count(*)::int, has_table_privilege('almagest_reader', 'own.recent', 'SELECT') AS open FROM own.recent",
    );
    expect(rows).toEqual([{ count: 2, open: false }]);
  });

  it('drop a loaded table only after a yes', async () => {
    await ingest('doomed', 'a\n1\n');
    const answer = (input: string) =>
      run('node', [ALMAGEST, 'drop', 'doomed'], { cwd: scratchFolder(), input });
    expect(await answer('')).toMatchObject({
      ...refusal('Nothing was dropped'),
      stdout: 'Delete doomed with its 1 row? [y/N] \n',
    });
    expect(await tap.column('select * from doomed')).toEqual([1]);
    await answer('y\n');
    expect((await owner.query("SELECT to_regclass('archive.doomed') AS found")).rows).toEqual([
      { found: null },
    ]);
    expect(await tap.refusal('select * from doomed')).toContain('Unknown table');
  });
});
