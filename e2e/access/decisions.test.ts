import { cpSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ROOT } from '../harness/processes';
import { keptArchive } from '../loading/kept-archive';

const archive = keptArchive();
const { apply, write, decide } = archive;

const EMBARGO = "embargo: {date: day, months: 18, program: prog, public: kind = 'flat'}";
const TODAY = new Date().toISOString().slice(0, 10);
const HEADER = 'id,day,prog,kind,n\n';
const ROWS = `${HEADER}old,2001-01-01,A,star,1\nnew,${TODAY},A,star,2\nflat,${TODAY},A,flat,3\nother,${TODAY},B,star,4\nundated,,B,star,5\n`;

const seen = async (...programs: string[]) =>
  (await archive.column('select id from t order by 1', ...programs)).join(' ');
const set = (until: string, programs: string[], files: string[] = []) =>
  decide({ table: 't', action: 'set', until, programs, files });

let notes: string;
beforeEach(async () => {
  write('rows.csv', ROWS);
  notes = await archive.ingest('t', ['rows.csv'], {}, EMBARGO);
});

it('a constant period hides all but what its condition makes public, and the load says how many', async () => {
  expect([await seen(), await seen('B')]).toEqual(['flat old', 'flat old other undated']);
  expect(notes).toContain('Hidden: 3 rows, 1 of them for ever.');
  expect(notes).toContain('Public before their period ends: 1 row.');
});

it('staff see every row that is not withdrawn, also one of no program', async () => {
  await archive.ingest('t', [write('more.csv', `${HEADER}orphan,${TODAY},,star,6\n`)], {
    append: true,
  });
  await decide({ table: 't', action: 'withdraw', files: ['other'] });
  expect((await archive.columnForStaff('select id from t order by 1')).join(' ')).toBe(
    'flat new old orphan undated',
  );
});

it('a dry run says how many rows another embargo would show and hide', async () => {
  const file = `tables: {t: {${EMBARGO.replace("kind = 'flat'", "prog = 'B'")}}}`;
  expect(await apply(file, { dryRun: true })).toContain(
    'MADE PUBLIC: 2 hidden rows, such as other; undated.',
  );
  expect(await seen()).toBe('flat old');
});

it('a decision on a file counts before the condition, and that before one on the program', async () => {
  const { notes: exceptions } = await set('2999-01-01', ['A']);
  expect([await seen(), exceptions]).toEqual([
    'flat',
    [expect.stringContaining('1 row, since the embargo makes them public')],
  ]);
  await set('infinity', [], ['flat']);
  await set(TODAY, [], ['new']);
  expect([await seen(), await seen('A')]).toEqual(['new', 'flat new old']);
  await decide({ table: 't', action: 'unset', programs: ['A'], files: ['flat', 'new'] });
  expect(await seen()).toBe('flat old');
});

it('an early release does not cover what its program observes later', async () => {
  await set(TODAY, ['B']);
  write('more.csv', `${HEADER}late,2020-01-01,B,star,6\nlater,2999-01-01,B,star,7\n`);
  await archive.ingest('t', ['more.csv'], { append: true });
  expect(await seen()).toBe('flat late old other undated');
});

it.each<[string, () => Promise<unknown>]>([
  ['--append', () => archive.ingest('t', ['rows.csv'], { append: true })],
  [
    '--append that widens a column',
    () => archive.ingest('t', [write('w.csv', ROWS.replace(',1\n', ',1.5\n'))], { append: true }),
  ],
  [
    '--update',
    () => archive.ingest('t', [write('u.csv', 'id,n\nold,7\nflat,8\n')], { update: true }),
  ],
  ['--replace', () => archive.ingest('t', ['rows.csv'], { replace: true })],
  ['a new embargo', () => archive.publish('t', EMBARGO.replace('18', '17'))],
  [
    'a drop and a new load',
    () =>
      apply('tables: {}', { prune: true }).then(() =>
        archive.ingest('t', ['rows.csv'], {}, EMBARGO),
      ),
  ],
  [
    'an export into an archive that knows nothing of them',
    async () => {
      const file = await archive.exported();
      await apply('tables: {}', { prune: true });
      await archive.sql('DELETE FROM almagest.decisions');
      await apply(file);
    },
  ],
  [
    'a renaming',
    async () => {
      await apply(`tables: {u: {renamed_from: t, ${EMBARGO}}}`);
      await apply(`tables: {t: {renamed_from: u, ${EMBARGO}}}`);
    },
  ],
])('decisions outlive %s', async (_, change) => {
  await set('2999-01-01', ['A'], []);
  await set(TODAY, [], ['other']);
  await decide({ table: 't', action: 'withdraw', files: ['flat'] });
  await change();
  expect([await seen(), await seen('A')]).toEqual(['other', 'new old other']);
  await decide({ table: 't', action: 'reinstate', files: ['flat'] });
  expect(await seen()).toBe('flat other');
});

it('a file that was exported earlier does not undo a later decision', async () => {
  await set(TODAY, ['B']);
  const file = await archive.exported();
  await set('2999-01-01', ['B']);
  expect(await apply(file)).toContain(
    't: unchanged\nLater decisions overrule those of this file on B.',
  );
  expect(await seen()).toBe('flat old');
});

it("a decision that is written into the archive's file is made once", async () => {
  const file = `tables: {t: {${EMBARGO}, decisions: [{program: A, until: never}, {file: odl, withdrawn: true}]}}`;
  expect(await apply(file)).toContain('No row is concerned yet by the decisions on odl.');
  expect([await seen(), await apply(file)]).toEqual(['flat', 't: unchanged']);
});

it('no file lifts an embargo by leaving it out', async () => {
  expect(await apply('tables: {t: {source: rows.csv}}', { prune: true })).toContain(
    'write "embargo: none"',
  );
  expect(await seen()).toBe('flat old');
});

it('a load that would leave a decision without its column is refused', async () => {
  await set('2999-01-01', ['A']);
  write('bare.csv', 'id,day\nold,2001-01-01\n');
  await expect(
    archive.ingest('t', ['bare.csv'], { replace: true }, 'embargo: {date: day, months: 18}'),
  ).rejects.toThrow('needs the column prog');
});

it.each<[Parameters<typeof decide>[0], string]>([
  [
    { table: 't', action: 'set', until: TODAY, programs: ['B', 'a'] },
    'has the prog "a". Did you mean "A"?',
  ],
  [{ table: 't', action: 'withdraw', files: ['old', 'odl'] }, 'No row of t has the id "odl"'],
  [{ table: 't', action: 'reinstate', files: ['old'] }, 'is not withdrawn'],
  [{ table: 't', action: 'unset', programs: ['A'] }, 'has no release day of its own'],
])('%j is refused whole', async (request, message) => {
  await expect(decide(request)).rejects.toThrow(message);
  expect([await seen(), await archive.sql('TABLE almagest.decisions')]).toEqual(['flat old', []]);
});

it("a program's name stays text in the rule", async () => {
  const name = `x'); $$ "\\ __proto__`;
  write(
    'odd.csv',
    `${HEADER}odd,2001-01-01,"${name.replaceAll('"', '""')}",star,1\nproto,2001-01-01,__proto__,star,1\n`,
  );
  await archive.ingest('t', ['odd.csv'], { append: true });
  await set('infinity', [name, '__proto__']);
  expect([await seen(), await seen(name)]).toEqual(['flat old', 'flat odd old']);
});

it('a frame that cannot be read can be withdrawn, and then fails no night', async () => {
  const file = 'tables: {frames: {source: raw, headers: true}}';
  archive.frame('raw/a.fits');
  write('raw/broken.fits', 'SIMPLE  =                    T');
  expect(await apply(file)).toContain('broken.fits: It ends');
  await decide({ table: 'frames', action: 'withdraw', files: ['broken.fits', 'a.fits'] });
  archive.frame('raw/b.fits');
  rmSync(archive.path('raw/a.fits'));
  expect(await apply(file)).not.toMatch(/broken|Vanished/);
});

it("a constant period guards an operator's own table", async () => {
  await archive.sql(
    `CREATE TABLE public.own AS SELECT * FROM (VALUES (1, date '2001-01-01'), (2, current_date)) AS given (id, day)`,
  );
  await archive.publish('own', 'embargo: {date: day, months: 18}');
  expect(await archive.column('select id from public.own where 1 / (id - 2) < 0')).toEqual([1]);
  await expect(decide({ table: 'public.own', action: 'withdraw', files: ['1'] })).rejects.toThrow(
    'your own table',
  );
});

it('a row that leaves a program which a decision holds keeps its day', async () => {
  await set('2999-01-01', ['A']);
  const said = await archive.ingest('t', [write('u.csv', 'id,prog\nold,C\n')], { update: true });
  expect([await seen(), await seen('C'), said]).toEqual([
    'flat',
    'flat old',
    expect.stringContaining('They keep their day'),
  ]);
});

it('a load says which hidden rows it makes public', async () => {
  const said = await archive.ingest('t', [write('u.csv', 'id,kind\nnew,flat\n')], { update: true });
  expect(said).toContain('MADE PUBLIC: 1 hidden row, such as new.');
});

it('a table is not published again under a name that lacks renamed_from', async () => {
  expect(await apply(`tables: {u: {source: rows.csv, ${EMBARGO}}}`)).toContain(
    'add "renamed_from: t"',
  );
});

describe('frames that are withdrawn, held or hidden by a correction', () => {
  const file = (
    source = 'raw',
  ) => `tables: {frames: {source: ${source}, headers: true, updates: kinds.csv,
    embargo: {date: utdatetime, months: 18, public: kind = 'flat'}}}`;
  const NAMES = ['open', 'withdrawn', 'held', 'corrected'];
  const { path } = archive;
  const open = () => archive.column('select filehand from frames order by 1');

  beforeEach(async () => {
    for (const [hour, name] of NAMES.entries())
      archive.frame(`raw/n1/${name}.fits`, `DATE-OBS = '${TODAY}T0${hour}:00:00' | KIND = 'flat'`);
    write('kinds.csv', 'filehand,kind\nn1/corrected.fits,star\n');
    await apply(file());
    await decide({ table: 'frames', action: 'withdraw', files: ['withdrawn.fits'] });
    await decide({ table: 'frames', action: 'set', until: 'infinity', files: ['held.fits'] });
  });

  it('stay so when they are packed', async () => {
    for (const name of NAMES.map((one) => path(`raw/n1/${one}.fits`))) {
      write(`${name}.gz`, gzipSync(readFileSync(name)));
      rmSync(name);
    }
    expect([await apply(file()), await open()]).toEqual([
      expect.stringContaining('4 files moved'),
      ['n1/open.fits.gz'],
    ]);
  });

  it('stay so when a second disk widens the root, and the old addresses work', async () => {
    archive.frame('more/other.fits', "DATE-OBS = '2001-01-01T00:00:00'");
    await apply(file('[raw, more]'));
    expect(await open()).toEqual(['more/other.fits', 'raw/n1/open.fits']);
    expect([
      await archive.isServed('frames', 'n1/open.fits'),
      await archive.isServed('frames', 'n1/held.fits'),
    ]).toEqual([true, false]);
  });

  it('stay so when they are copied, and the copy of a corrected one is refused', async () => {
    cpSync(path('raw/n1'), path('raw/stray'), { recursive: true });
    expect(await apply(file())).toMatch(
      /frames: failed\n.*stray\/corrected.fits seems to be a copy/,
    );
    rmSync(path('raw/stray/corrected.fits'));
    await apply(file());
    expect(await open()).toEqual(['n1/open.fits', 'stray/open.fits']);
  });

  it('stay so when they are copied under other names, unlike another chip of their exposure', async () => {
    const bytesOf = (name: string) => readFileSync(path(`raw/n1/${name}.fits`));
    write('raw/n1/spare.fits', bytesOf('withdrawn'));
    write('raw/mail/for-a-friend.fits.gz', gzipSync(bytesOf('held')));
    archive.frame('raw/n1/chip2.fits', `DATE-OBS = '${TODAY}T01:00:00' | KIND = 'flat' | CHIP = 2`);
    const warning =
      'MADE PUBLIC: 1 frame with the time and position of one that frames holds back, as n1/chip2.fits has those of n1/spare.fits.';
    expect(await apply(file(), { dryRun: true })).toContain(warning);
    expect(await apply(file())).toContain(warning);
    expect(await open()).toEqual(['n1/chip2.fits', 'n1/open.fits']);

    write('raw/n1/again.fits', bytesOf('corrected'));
    expect(await apply(file())).toContain('n1/again.fits seems to be a copy of n1/corrected.fits');
    rmSync(path('raw/n1/again.fits'));
    archive.frame('raw/n2/later.fits', `DATE-OBS = '${TODAY}T09:00:00' | KIND = 'flat'`);
    expect(await apply(file())).not.toContain('MADE PUBLIC');
  });

  it('stay so when they are set aside for a new version', async () => {
    renameSync(path('raw/n1/held.fits'), path('raw/n1/held-old.fits'));
    archive.frame('raw/n1/held.fits', `DATE-OBS = '${TODAY}T02:00:00' | KIND = 'flat' | V = 2`);
    await apply(file());
    expect(await open()).toEqual(['n1/open.fits']);
  });

  it('are named when another table publishes their copies', async () => {
    cpSync(path('raw/n1'), path('gallery'), { recursive: true });
    const both = file().replace(/}$/, ', gallery: {source: gallery, headers: true}}');
    for (const dryRun of [true, false])
      expect(await apply(both, { dryRun })).toContain(
        'MADE PUBLIC: 3 frames with the time and position of one that frames holds back, as corrected.fits has those of n1/corrected.fits.',
      );
  });

  it('are not moved to where their correction would not find them', async () => {
    renameSync(path('raw/n1'), path('raw/first'));
    expect(await apply(file())).toContain(
      'The frame n1/corrected.fits is now first/corrected.fits',
    );
    write('kinds.csv', 'filehand,kind\nfirst/corrected.fits,star\n');
    await apply(file());
    expect(await open()).toEqual(['first/open.fits']);
  });

  it.each([
    ['renamed', renameSync],
    [
      'copied to another name and deleted',
      (from: string, to: string) => [cpSync(from, to), rmSync(from)],
    ],
  ])('stay so when they are %s', async (_, rename) => {
    rename(path('raw/n1/withdrawn.fits'), path('raw/n1/bad.fits'));
    rename(path('raw/n1/held.fits'), path('raw/n1/thesis.fits'));
    await apply(file(), { prune: true });
    rename(path('raw/n1/corrected.fits'), path('raw/n1/science.fits'));
    expect(await apply(file(), { prune: true })).toContain('frames: failed');
    expect(await open()).toEqual(['n1/open.fits']);
  });

  it('stay so when one whose time was corrected is renamed', async () => {
    archive.frame('raw/n1/clock.fits', "DATE-OBS = '2000-01-01T00:00:00'");
    write(
      'kinds.csv',
      `filehand,kind,utdatetime\nn1/corrected.fits,star,${TODAY}\nn1/clock.fits,star,${TODAY}\n`,
    );
    await apply(file());
    renameSync(path('raw/n1/clock.fits'), path('raw/n1/mended.fits'));
    expect(await apply(file(), { prune: true })).toContain('n1/clock.fits is now n1/mended.fits');
  });

  it('are not served by a second table, and a later decision says if one does', async () => {
    const both = (more: string) =>
      file().replace(/}$/, `, night: {source: raw/n1, headers: true${more}}}`);
    expect(await apply(both(''))).toMatch(
      /night: failed\n.*night gives everybody 3 files that frames holds back/,
    );
    const decisions =
      ', decisions: [{file: held.fits, withdrawn: true}, {file: withdrawn.fits, withdrawn: true}]';
    expect(await apply(both(decisions))).toMatch(
      /night: new[^]*1 file that frames holds back, such as n1\/corrected.fits/,
    );
    const { notes: said } = await decide({
      table: 'frames',
      action: 'withdraw',
      files: ['open.fits'],
    });
    expect(said).toEqual([expect.stringContaining('such as n1/open.fits')]);
  });

  it('are not given a date that the embargo would not see', async () => {
    await expect(
      archive.ingest('frames', [write('u.csv', 'filehand,DATE-OBS\nn1/open.fits,2030-01-01\n')], {
        update: true,
      }),
    ).rejects.toThrow('Set utdatetime too');
  });

  it('can be named by their folder', async () => {
    await decide({ table: 'frames', action: 'withdraw', files: ['n1'] });
    expect(await open()).toEqual([]);
    await decide({ table: 'frames', action: 'reinstate', files: [path('raw/n1')] });
    expect(await open()).toEqual(['n1/open.fits', 'n1/withdrawn.fits']);
  });
});

it.each<[string, (name: string) => string]>([
  ['packed', (name) => `${name}.fits.gz`],
  ['in another folder', (name) => `v2/${name}.fits`],
  ['spelled otherwise', (name) => `./${name}.fits`],
])('decisions on the files that rows name hold when those are %s', async (_, pathOf) => {
  const file =
    'tables: {log: {source: log.csv, key: id, files: {column: path, root: .}, embargo: {date: day, months: 0}}}';
  const log = (path: typeof pathOf, more = '') =>
    write(
      'log.csv',
      `id,day,path\n${['a', 'b', 'c'].map((name) => `${name},2001-01-01,${path(name)}\n`).join('')}${more}`,
    );
  const open = async () => (await archive.column('select id from log order by 1')).join(' ');
  log((name) => `${name}.fits`);
  await apply(file);
  await decide({ table: 'log', action: 'withdraw', files: ['a.fits'] });
  await decide({ table: 'log', action: 'set', until: 'infinity', files: ['b.fits'] });
  log(pathOf, `twin,2001-01-01,${archive.path('b.fits')}\n`);
  await apply(file);
  expect(await open()).toBe('c');
  await decide({ table: 'log', action: 'reinstate', files: [pathOf('a')] });
  log(pathOf);
  await apply(file);
  expect(await open()).toBe('a c');
});

it('a decision on a renamed program overrules one on its old name', async () => {
  await set(TODAY, ['B']);
  const renamed = `columns: {program: {expression: "'L' || prog"}}, ${EMBARGO.replace('program: prog', 'program: program')}`;
  await apply(`tables: {t: {source: rows.csv, ${renamed}}}`);
  expect(await seen()).toBe('flat old other undated');
  await set('2999-01-01', ['LB']);
  expect([await seen(), await seen('LB')]).toEqual(['flat old', 'flat old other undated']);
});

it('a load names the members whose rows get another program', async () => {
  await archive.sql(`INSERT INTO almagest.users (name, password_hash, programs)
    VALUES ('left', '', '{B}'), ('moved', '', '{B,LB}'), ('outsider', '', '{}')`);
  const renamed = `columns: {program: {expression: "'L' || prog"}}, ${EMBARGO.replace('program: prog', 'program: program')}`;
  expect(
    (await apply(`tables: {t: {source: rows.csv, ${renamed}}}`)).match(/.*lose sight.*/g),
  ).toEqual([
    'The program of 2 hidden rows changes from B to LB. These members lose sight of them until "user grant" gives them LB: left.',
  ]);
});

it('a whole table is kept to a team as the manual says, and released', async () => {
  const manual = readFileSync(join(ROOT, 'docs/access.md'), 'utf8');
  const [, recipe] = /## A private table[^]*?```yaml\n([^]*?)```/.exec(manual) ?? [];
  write('survey.csv', 'id\n1\n2\n');
  await apply(recipe);
  const ids = (...programs: string[]) =>
    archive.column('select id from survey order by 1', ...programs);
  expect([await ids(), await ids('SURVEY')]).toEqual([[], [1, 2]]);
  await decide({ table: 'survey', action: 'set', until: TODAY, programs: ['SURVEY'] });
  expect(await ids()).toEqual([1, 2]);
});

it('a load names the reduced frames that a corrected program leaves with the old one', async () => {
  for (const [index, name] of ['raw/a', 'raw/b', 'red/a-flat', 'red/b-flat'].entries())
    archive.frame(`${name}.fits`, `DATE-OBS = '${TODAY}T0${1 + (index % 2)}:00:00' | PROG = 'A'`);
  write('mended.csv', 'filehand,prog\na.fits,B\n');
  write('mended-too.csv', 'filehand,prog\na-flat.fits,B\n');
  const frames = 'headers: true, embargo: {date: utdatetime, months: 18, program: prog}';
  const file = (raw = '', red = '') =>
    `tables: {red: {source: red, ${frames}${red}}, raw: {source: raw, ${frames}${raw}}}`;
  expect(await apply(file())).not.toContain('TWO PROGRAMS');
  for (const dryRun of [true, false])
    expect(await apply(file(', updates: mended.csv'), { dryRun })).toContain(
      'TWO PROGRAMS see 1 hidden exposure: here a.fits has B, and in red, at the same time and position, a-flat.fits has A.',
    );
  expect(await apply(file(', updates: mended.csv', ', updates: mended-too.csv'))).not.toContain(
    'TWO PROGRAMS',
  );
});
