import { rmSync } from 'node:fs';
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

it('a dry run says how many rows another embargo would show and hide', async () => {
  const file = `tables: {t: {${EMBARGO.replace("kind = 'flat'", "prog = 'B'")}}}`;
  expect(await apply(file, { dryRun: true })).toContain(
    '2 hidden rows made public, and 1 public row hidden',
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
