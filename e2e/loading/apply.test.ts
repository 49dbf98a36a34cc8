import { renameSync, rmSync, symlinkSync, utimesSync } from 'node:fs';
import { hdu } from '../../packages/ingest/test/frames';
import { keptArchive } from './kept-archive';

const archive = keptArchive();
const { apply, write, frame, path } = archive;

const table = (entries: string, name = 't') =>
  `tables:\n  ${name}:\n${entries.replace(/^/gm, '    ')}\n`;
const FRAMES = 'source: raw\nheaders: true';
const meaningsOf = (column: string) =>
  archive.rows(
    `select unit, ucd, description from tap_schema.columns where table_name = 't' and column_name = '${column}'`,
  );
/** It changes when the rows are loaded anew. */
const storage = async () => (await archive.sql("SELECT 'archive.t'::regclass::oid AS id"))[0].id;

describe('a table from files', () => {
  const NIGHTS = table('source: nights/*.csv\nkey: id');
  const all = () => archive.rows('select id, n from t order by id');

  it('gains new files, whose rows replace earlier ones as they do in a load of all', async () => {
    write('nights/9.csv', 'id,n\n1,10\n2,20\n');
    await apply(NIGHTS);
    const before = await storage();
    write('nights/10.csv', 'id,n\n2,21\n3,30\n');
    write('nights/11.csv', 'n,id\n31,3\n');
    expect(await apply(NIGHTS)).toContain('1 row added and 1 replaced');
    const expected = [
      [1, 10],
      [2, 21],
      [3, 31],
    ];
    expect([await all(), await storage()]).toEqual([expected, before]);

    write('nights/9.csv', 'id,n\n2,20\n1,10\n');
    expect(await apply(NIGHTS)).toMatch(
      /loaded anew, since 9.csv has changed\n3 rows.*\n2 rows replaced/,
    );
    expect(await all()).toEqual(expected);
  });

  it('is not read again for files that were only touched or moved', async () => {
    utimesSync(write('a.csv', 'id,n\n1,10\n'), 1, 1);
    await apply(table('source: a.csv'));
    utimesSync(path('a.csv'), 2, 2);
    renameSync(path('a.csv'), path('b.csv'));
    expect(await apply(table('source: b.csv'))).toBe('t: unchanged');
  });

  it('is loaded anew if a new file needs other types', async () => {
    write('nights/1.csv', 'id,n\n1,10\n');
    await apply(NIGHTS);
    write('nights/2.csv', 'id,n\n2,many\n');
    expect(await apply(NIGHTS)).toContain('type of n: "int" → "text"');
  });

  it('takes a correction whose name only goes on', async () => {
    write('nights/1.csv', 'id,n\n1,10\n');
    write('nights/1_v2.csv', 'id,n\n1,11\n');
    await apply(NIGHTS);
    expect(await all()).toEqual([[1, 11]]);
  });

  it('replaces no row by an id that was only guessed to be its key', async () => {
    write('nights/1.csv', 'id,n\n1,10\n');
    expect(await apply(table('source: nights/*.csv'))).toContain('key: id');
    write('nights/2.csv', 'id,n\n1,20\n');
    expect(await apply(table('source: nights/*.csv'))).toMatch(/t: failed\n.*only guessed/);
    await apply(table('source: nights/*.csv\nkey: none'));
    expect(await all()).toHaveLength(2);
  });

  it('takes a column that only some files have, once it is named', async () => {
    write('nights/1.csv', 'id,n\n1,10\n');
    await apply(NIGHTS);
    write('nights/2.csv', 'seeing,id,n\n0.5,2,20\n');
    write('nights/3.csv', 'id,n\n3,30\n');
    expect(await apply(NIGHTS)).toContain('name it under "columns"');
    await apply(`${NIGHTS}    columns: {seeing: {unit: arcsec}}`);
    expect(await archive.rows('select n, seeing from t order by id')).toEqual([
      [10, null],
      [20, 0.5],
      [30, null],
    ]);
  });

  it('keeps the rows of a file that is cut to its header, and names the files that its rows lack', async () => {
    const entry = table('source: a.csv\nfiles: {column: path, root: .}');
    write('a.csv', 'id,path\n1,a.csv\n2,late.fits\n');
    expect(await apply(entry)).toMatch(/Vanished: 1 file.*\n {2}late.fits/);
    write('a.csv', 'id,path\n');
    expect(await apply(entry)).toMatch(/t: failed\n.*a.csv has no rows any more/);
  });

  it('keeps the rows of a vanished file until it is pruned', async () => {
    write('nights/1.csv', 'id,n\n1,10\n');
    write('nights/2.csv', 'id,n\n2,20\n');
    await apply(NIGHTS);
    rmSync(path('nights/1.csv'));
    write('nights/3.csv', 'id,n\n3,30\n');
    expect(await apply(NIGHTS)).toMatch(
      /1 row added[^]*Vanished, or not named here: nights\/1.csv/,
    );
    write('nights/2.csv', 'id,n\n2,22\n');
    expect(await apply(NIGHTS)).toMatch(
      /t: failed\n.*would drop what came from nights\/1.csv.*--prune/,
    );
    expect(await all()).toEqual([
      [1, 10],
      [2, 20],
      [3, 30],
    ]);
    await apply(NIGHTS, { prune: true });
    expect(await all()).toEqual([
      [2, 22],
      [3, 30],
    ]);
  });

  it('does not lose rows that were appended by hand, even from one path', async () => {
    write('tonight.csv', 'id,n\n1,10\n');
    await archive.ingest('t', ['tonight.csv']);
    write('tonight.csv', 'id,n\n2,20\n');
    await archive.ingest('t', ['tonight.csv'], { append: true });
    write('tonight.csv', 'id,n\n3,30\n');
    expect(await apply(table('source: tonight.csv'))).toContain(
      'would drop what came from an earlier tonight.csv',
    );
    expect(await all()).toHaveLength(2);
  });

  it('fails alone if a file of its own is broken', async () => {
    const both = `${NIGHTS}  u: {source: u.csv}\n`;
    write('nights/1.csv', 'id,n\n1,10\n');
    write('u.csv', 'a\n1\n');
    await apply(both);
    write('nights/2.csv', 'id,m\n2,20\n');
    write('u.csv', 'a\n2\n');
    expect(await apply(both)).toMatch(/^t: failed\n.*lacks the column "n".*\nu: changed/);
  });

  it('is read as the file says', async () => {
    write('a.txt', '1;03/04/2020;*\n');
    const entry = (order: string) =>
      table(
        `source: a.txt\nreading: {separator: semicolon, columns: [id, day, n], header_line: 0, nulls: '*', date_order: ${order}}`,
      );
    await apply(entry('dmy'));
    expect(await archive.rows('select * from t')).toEqual([[1, '2020-04-03', null]]);
    await apply(entry('mdy'));
    expect(await archive.column('select "day" from t')).toEqual(['2020-03-04']);
    expect(await apply(await archive.exported())).toBe('t: unchanged');
  });
});

describe('metadata', () => {
  const ECSV =
    '# %ECSV 1.0\n# ---\n# datatype:\n# - {name: id, datatype: int32}\n# - {name: V, datatype: float64, unit: mag, description: From the file}\nid V\n1 2.5\n';

  it('change without a reload, and go back to those of the source', async () => {
    write('a.ecsv', ECSV);
    await apply(table('source: a.ecsv\ncolumns: {V: {description: Stated}}'));
    const before = await storage();
    const indexed = async () =>
      (await archive.sql("SELECT FROM pg_indexes WHERE tablename = 't' AND indexdef LIKE '%(v)'"))
        .length;
    await apply(
      table(
        'source: a.ecsv\ncolumns: {V: {description: Mended, unit: Jy, ucd: phot.flux}}\nindexes: {btree: V}\nprincipal: [id]',
      ),
    );
    expect([await meaningsOf('v'), await indexed()]).toEqual([[['Jy', 'phot.flux', 'Mended']], 1]);
    await apply(table('source: a.ecsv'));
    expect([await meaningsOf('v'), await indexed()]).toEqual([[['mag', null, 'From the file']], 0]);
    expect(
      await archive.column("select principal from tap_schema.columns where table_name = 't'"),
    ).toEqual([1, 1]);
    expect(await storage()).toBe(before);
  });

  it('that publish sets outlive --append and --replace', async () => {
    write('a.ecsv', ECSV);
    await archive.ingest(
      't',
      ['a.ecsv'],
      {},
      'description: A tabel\ncolumns: {id: {description: Its number}}',
    );
    const { differences } = await archive.publish(
      't',
      'description: A table\ncolumns: {v: {unit: Jy}}',
    );
    expect(differences).toEqual(['description: "A tabel" → "A table"', 'unit of v: "mag" → "Jy"']);
    for (const flags of [{ append: true }, { replace: true }]) {
      await archive.ingest('t', ['a.ecsv'], flags);
      expect([await meaningsOf('id'), await meaningsOf('v')]).toEqual([
        [[null, null, 'Its number']],
        [['Jy', null, 'From the file']],
      ]);
      expect(
        await archive.column("select description from tap_schema.tables where table_name = 't'"),
      ).toEqual(['A table']);
    }
  });

  it('of a table without a recipe count where its new source is silent', async () => {
    write('a.csv', 'id,v\n1,2.5\n');
    await archive.ingest(
      't',
      ['a.csv'],
      {},
      'columns: {id: {description: Old}, v: {description: Old}}',
    );
    await archive.sql('DELETE FROM almagest.recipes');
    expect(await archive.exported()).toMatch(/# No files are known[^]*id: \{description: Old\}/);
    write('a.ecsv', ECSV);
    await archive.ingest('t', ['a.ecsv'], { replace: true });
    expect([(await meaningsOf('id'))[0][2], (await meaningsOf('v'))[0][2]]).toEqual([
      'Old',
      'From the file',
    ]);
  });

  it.each([
    ['columns: {n: {type: text}}', 'the type of n'],
    ['columns: {twice: {expression: 2 * n}}', 'the expression of twice'],
    ['key: n', 'key'],
    ['frame: B1950', 'frame'],
    ['columns: {ra: {unit: h}}', 'the unit of ra'],
  ])('cannot have %s, which needs the rows loaded anew', async (yaml, what) => {
    write('a.csv', 'id,n,ra,dec\n1,5,10,20\n');
    await apply(table('source: a.csv'));
    await expect(archive.publish('t', yaml)).rejects.toThrow(
      `Only loading the table anew can change ${what}.`,
    );
    expect(await apply(table(`source: a.csv\n${yaml}`))).toContain(
      `loaded anew, since ${what} has changed`,
    );
    expect(await apply(table(`source: a.csv\n${yaml}`))).toBe('t: unchanged');
  });

  it('include foreign keys, which last through a reload and a renaming', async () => {
    write('a.csv', 'id,prog\n1,P1\n');
    write('p.csv', 'name,title\nP1,Crabs\n');
    const file = (programs: string, more = '') =>
      `tables:\n  t: {source: a.csv, foreign_keys: {columns: prog, table: ${programs}, description: Its program}}\n  ${programs}: {source: p.csv${more}}`;
    const keys = () =>
      archive.rows(
        "select target_table, from_column, target_column, description from tap_schema.keys natural join tap_schema.key_columns where from_table = 't'",
      );
    await apply(file('p'));
    await archive.ingest('p', ['p.csv'], { replace: true });
    expect(await keys()).toEqual([['p', 'prog', 'name', 'Its program']]);
    expect(await apply(file('meta.programs', ', renamed_from: p'))).toContain('renamed from p');
    expect(await keys()).toEqual([['meta.programs', 'prog', 'name', 'Its program']]);
    write('q.csv', 'title\nCrabs\n');
    expect(await archive.ingest('meta.programs', ['q.csv'], { replace: true })).toContain(
      'The foreign key from t to meta.programs was removed',
    );
  });

  it("include a table's own terms, which are exported, and go with their entries", async () => {
    write('a.csv', 'id\n1\n');
    await apply(table('source: a.csv'));
    expect(
      await apply(table('source: a.csv\nlicence: {name: CC0}\nacknowledgement: Cite us.')),
    ).toBe('t: changed\nlicence.name: none → "CC0"\nacknowledgement: none → "Cite us."');
    expect(await apply(await archive.exported())).toBe('t: unchanged');
    expect(await apply(table('source: a.csv'))).toBe(
      't: changed\nlicence.name: "CC0" → none\nacknowledgement: "Cite us." → none',
    );
  });

  it('count the rows that a foreign key leaves loose, whenever either table changes', async () => {
    write('a.csv', 'id,Order,night\n1,P1,1\n2,P2,1\n3,P2,2\n4,,1\n');
    write('p.csv', 'name,night,day\nP1,1,2001-01-01\nP2,1,2999-01-01\nP2,2,2999-01-01\n');
    const file = `tables:
      t: {source: a.csv, foreign_keys: {columns: [Order, night], table: p}}
      p: {source: p.csv, key: [name, night], embargo: {date: day, months: 1}}`;
    expect(await apply(file)).not.toContain('A join');
    write('p.csv', 'name,night,day\nP2,1,2999-01-01\nP3,2,2999-01-01\n');
    expect(await apply(file)).toContain(
      'A join of t with p misses 2 of 3 rows. No row of p has their "order", night, such as "P1, 1".',
    );
    expect(await apply(file)).toBe('t: unchanged\np: unchanged');
  });
});

describe('a table of frames', () => {
  const names = () => archive.column('select filehand from t order by 1');

  it('reports a vanished file, and drops its row only when pruned', async () => {
    frame('raw/a.fits');
    frame('raw/b.fits');
    await apply(table(FRAMES));
    rmSync(path('raw/b.fits'));
    expect(await apply(table(FRAMES))).toMatch(/t: unchanged\nVanished: 1 file.*\n {2}b.fits/);
    const wider = table(`${FRAMES}\ncolumns: {kb: {expression: file_size / 1000}}`);
    expect(await apply(wider)).toMatch(/t: failed\n.*would drop the rows of 1 file/);
    await apply(table(FRAMES), { prune: true, dryRun: true });
    expect(await names()).toEqual(['a.fits', 'b.fits']);
    await apply(table(FRAMES), { prune: true });
    expect(await names()).toEqual(['a.fits']);
  });

  it('is not pruned when its disk is not mounted', async () => {
    frame('raw/a.fits');
    await apply(table(FRAMES));
    rmSync(path('raw/a.fits'));
    expect(await apply(table(FRAMES), { prune: true })).toMatch(/t: failed\n.*Is its disk mounted/);
    expect(await names()).toEqual(['a.fits']);
  });

  it('is not pruned when one of its disks is not mounted', async () => {
    const both = table('source: [raw, more]\nheaders: true');
    frame('raw/a.fits');
    frame('more/b.fits');
    await apply(both);
    rmSync(path('more/b.fits'));
    expect(await apply(both, { prune: true })).toContain('The source more is empty');
  });

  it('names the links that it cannot follow or serve, on every night', async () => {
    frame('raw/n1/a.fits');
    symlinkSync(frame('disk2/n2/b.fits'), path('raw/b.fits'));
    symlinkSync(path('disk2/n2'), path('raw/n2'));
    symlinkSync(path('raw/n1'), path('raw/latest'));
    await apply(table(FRAMES));
    const said = await apply(table(FRAMES));
    expect(said).toMatch(/A link to a folder was not followed, in 1 file.*\n {2}raw\/n2/);
    expect(said).toMatch(/its file is not served, in 1 file.*\n {2}raw\/b.fits/);
  });

  it('names a frame that is cut short', async () => {
    frame('raw/a.fits');
    write(
      'raw/b.fits',
      hdu('SIMPLE = T | BITPIX = 16 | NAXIS = 2 | NAXIS1 = 100 | NAXIS2 = 100', 9000),
    );
    expect(await apply(table(FRAMES))).toMatch(
      /cut short.*\n.*b\.fits: It is shorter than its header/,
    );
  });

  it('is not doubled when a second folder widens its root', async () => {
    frame('raw/a.fits');
    await apply(table(FRAMES));
    frame('more/b.fits');
    expect(await apply(table('source: [raw, more]\nheaders: true'))).toContain('1 file moved');
    expect(await names()).toEqual(['more/b.fits', 'raw/a.fits']);
  });

  it('that ingest made keeps its absolute paths, whose addresses work after it is made anew', async () => {
    const whole = frame('raw/a.fits');
    expect(await archive.ingest('t', ['raw'], { headers: true })).toMatch(
      /not served.*files: \{root: raw\}/,
    );
    expect(await archive.exported()).toContain('files: none');
    expect(await apply(await archive.exported())).toBe('t: unchanged');
    await apply(table(FRAMES));
    expect([await names(), await archive.isServed('t', whole.slice(1))]).toEqual([[whole], true]);
    await apply('tables: {}', { prune: true });
    await apply(table(FRAMES));
    expect([await names(), await archive.isServed('t', whole.slice(1))]).toEqual([
      ['a.fits'],
      true,
    ]);
    frame('raw/b.fits');
    await archive.ingest('t', ['raw'], { headers: true });
    expect(await names()).toEqual(['a.fits', 'b.fits']);
  });

  it('keeps its addresses when it is renamed, and is not made again under its old name', async () => {
    frame('raw/a.fits');
    await apply(table(FRAMES));
    await apply(table(`${FRAMES}\nrenamed_from: t`, 'camera'));
    expect(await archive.isServed('t', 'a.fits')).toBe(true);
    await expect(names()).rejects.toThrow('Unknown table');
    expect(await apply(table(FRAMES))).toContain('The table t is now called camera');
    await expect(archive.ingest('t', ['raw'], { headers: true })).rejects.toThrow(
      'now called camera',
    );
    const [{ examples }] = await archive.sql(
      "SELECT examples FROM tap_schema.tables WHERE table_name = 'camera'",
    );
    for (const { query } of examples) expect(await archive.rows(query)).toHaveLength(1);
  });
});

describe('an update', () => {
  const values = () => archive.rows('select filehand, object, exptime from t order by 1');
  beforeEach(() => {
    frame('raw/a.fits', "OBJECT = 'M 1' | EXPTIME = 10");
    frame('raw/b.fits', "OBJECT = 'M 2' | EXPTIME = 20");
  });

  it('sets its own columns, where an append says that it nulls the others', async () => {
    await apply(table(FRAMES));
    write('fix.csv', 'filehand,exptime\na.fits,10.5\n');
    await archive.ingest('t', ['fix.csv'], { update: true });
    expect(await values()).toEqual([
      ['a.fits', 'M 1', 10.5],
      ['b.fits', 'M 2', 20],
    ]);
    expect(await archive.ingest('t', ['fix.csv'], { append: true })).toMatch(
      /null in them, also in the 1 row that they replaced.*--update/,
    );
  });

  it.each([
    [
      'filehand,exptime\nc.fits,1\n',
      'The table lacks the key of 1 row of the update, such as "c.fits"',
    ],
    ['exptime\n1\n', 'lacks the column "filehand"'],
    ['filehand,exptme\na.fits,1\n', 'has a column "exptme", which t lacks'],
    ['filehand,exptime\na.fits,1\na.fits,2\n', 'is duplicated'],
    ['filehand,exptime\na.fits,long\n', '"long" is not a valid'],
  ])('of %j is refused', async (csv, message) => {
    await apply(table(FRAMES));
    write('fix.csv', csv);
    await expect(archive.ingest('t', ['fix.csv'], { update: true })).rejects.toThrow(message);
  });

  it('works out again what follows from its columns', async () => {
    write('a.csv', 'id,ra,dec,n\n1,01:00:00,+10:00:00,1\n2,02:00:00,+20:00:00,2\n');
    await archive.ingest('t', ['a.csv'], {}, 'columns: {twice: {expression: 2 * n}}');
    write('fix.csv', 'n,dec,ra,id\n1.5,+30:00:00,03:00:00,1.0\n');
    expect(await archive.ingest('t', ['fix.csv'], { update: true })).not.toContain(
      'id was widened',
    );
    expect(await archive.rows('select ra_deg, dec_deg, twice from t order by id')).toEqual([
      [45, 30, 3],
      [30, 20, 4],
    ]);
    write('fix.csv', 'id,ra\n1,04:00:00\n');
    await expect(archive.ingest('t', ['fix.csv'], { update: true })).rejects.toThrow(
      'needs dec too',
    );
  });

  it("in the archive's file outlives a re-delivery, adds a column, and can be taken back", async () => {
    const entry = table(
      `${FRAMES}\nupdates: fix.csv\ncolumns: {quality: {description: As judged}}`,
    );
    write('fix.csv', 'filehand,object,quality\na.fits,Crab,good\n');
    await apply(entry);
    const before = await storage();
    frame('raw/a.fits', "OBJECT = 'M 1' | EXPTIME = 11");
    write('fix.csv', 'filehand,object,quality\na.fits,Crab,good\nb.fits,M 2,bad\n');
    await apply(entry);
    expect(await archive.rows('select object, exptime, quality from t order by filehand')).toEqual([
      ['Crab', 11, 'good'],
      ['M 2', 20, 'bad'],
    ]);
    expect([await storage(), await apply(entry), await apply(await archive.exported())]).toEqual([
      before,
      't: unchanged',
      't: unchanged',
    ]);
    await apply(table(FRAMES));
    expect(await values()).toEqual([
      ['a.fits', 'M 1', 11],
      ['b.fits', 'M 2', 20],
    ]);
  });
});

it("an append leaves the rows that an operator's foreign key cascades to", async () => {
  write('a.csv', 'id,n\n1,10\n');
  await archive.ingest('t', ['a.csv']);
  await archive.sql(
    'CREATE TABLE public.notes (id int REFERENCES archive.t ON DELETE CASCADE); INSERT INTO notes VALUES (1)',
  );
  write('a.csv', 'id,n\n1,11\n2,20\n');
  await archive.ingest('t', ['a.csv'], { append: true });
  const notes = await archive.sql('TABLE notes').finally(() => archive.sql('DROP TABLE notes'));
  expect([notes, await archive.column('select n from t order by id')]).toEqual([
    [{ id: 1 }],
    [11, 20],
  ]);
});

describe('the archive as a whole', () => {
  it('drops what the file lacks only when pruned', async () => {
    write('a.csv', 'a\n1\n');
    await apply('site: {name: Ours}\ntables: {t: {source: a.csv}, u: {source: a.csv}}');
    expect(await apply(table('source: a.csv'))).toBe(
      't: unchanged\nu: unchanged\nIt is not in the file. --prune drops it.',
    );
    expect(await apply(table('source: a.csv'), { prune: true })).toBe(
      'site: changed\nname: "Ours" → none\nt: unchanged\nu: dropped\n1 row',
    );
    expect(await apply('# cut off', { prune: true })).toContain(
      'refused: archive.yaml, line 1: The file has neither',
    );
  });

  it("includes an operator's own table", async () => {
    await archive.sql('CREATE TABLE IF NOT EXISTS public.own AS SELECT 1 AS id');
    await apply(table('description: Ours', 'public.own'));
    expect(await apply(await archive.exported())).toBe('"public".own: unchanged');
    expect(await apply(table('description: Mine', 'public.own'))).toContain('"Ours" → "Mine"');
  });

  it.each([
    [
      'sorce: a.csv',
      'line 6: The table "t" has the unknown entry "sorce". It can have source, reading,',
    ],
    ['source: b.csv', 'line 6: There is no file or folder b.csv.'],
    ['description: x', 'line 5: The table "t" needs a source'],
    [
      'source: a.csv\ncolumns:\n  id: {unit: m}\n  Nmae: {unit: m}',
      'line 9: The descriptor names the column "nmae", which the table does not have. Its columns are id, name, day.',
    ],
    [
      'source: a.csv\nembargo:\n  date: day\n  months: 18 months',
      'line 9: The months of an embargo must be',
    ],
    [
      'source: a.csv\nembargo:\n  date: day\n  months: 18\n  public: type = 1',
      'line 10: In the embargo\'s condition for public rows: Unknown column "type"',
    ],
    [
      'source: a.csv\nobscore:\n  obs_id: name\n  obs_publisher_did: name\n  calib_level: levl',
      'line 10: In the obscore mapping, calib_level',
    ],
    [
      'source: a.csv\nforeign_keys:\n  - {columns: id, table: t}\n  - {columns: name, table: u, target: id}',
      'line 9: The text column name cannot refer to the int column id',
    ],
    [
      'source: a.csv\nfiles: {column: name, root: nowhere}',
      'line 7: The root of the files, nowhere, is not a folder.',
    ],
    ['source: .\nheaders: true\nreading: {separator: tab}', 'line 8: A table of headers takes no'],
    [
      'source: a.csv\ndecisions:\n  - {program: P1, until: 2030-02-30}',
      'line 8: until must be a day',
    ],
  ])('is left as it is for %j', async (entries, message) => {
    write('a.csv', 'id,name,day\n1,a,2020-01-01\n');
    const answer = await apply(
      `site: {name: Changed}\n${table(entries).replace('tables:\n', 'tables:\n  u:\n    source: a.csv\n')}`,
    );
    expect(answer).toContain(`refused: archive.yaml, ${message}`);
    expect(await archive.exported()).toBe('tables: {}\n');
  });
});
