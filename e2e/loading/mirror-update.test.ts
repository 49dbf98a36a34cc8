import { ownerConnection } from '../harness/database';
import { almagest, scratchFile } from '../harness/shared';
import { errorVotable, mockNexsci, type MockRow } from './mirror-nexsci';

const owner = ownerConnection();
const service = mockNexsci([
  { name: 'koaid', type: 'char' },
  { name: 'n', type: 'int' },
  { name: 'ingested', type: 'time' },
  { name: 'remark', type: 'char' },
]);

function frame(n: number, ingested: string | null = '2020-01-01 00:00:00'): MockRow {
  return { koaid: `N2.${String(n).padStart(4, '0')}`, n, ingested, remark: 'first' };
}

const evenFrames = () => Array.from({ length: 200 }, (_, n) => frame(2 * n));

/** Runs the command, and forgets the queries before it. */
async function mirror(table: string, ...options: string[]) {
  service.answered = [];
  const { status, stdout, stderr } = await almagest(
    ...['mirror', service.url(), 'frames', '--table', table, '--page-rows', '50', ...options],
  );
  return { status, said: stdout + stderr };
}

const rowsSent = (isWanted: (asked: (typeof service.answered)[0]) => boolean) =>
  service.answered.filter(isWanted).reduce((sum, { rowCount }) => sum + rowCount, 0);
const wholeRowsSent = () => rowsSent(({ isPage }) => isPage);

async function expectRows(table: string, expected: MockRow[]) {
  const { rows } = await owner.query(
    `SELECT koaid, n, ingested::text, remark FROM archive.${table} ORDER BY n`,
  );
  expect(rows).toEqual(expected.toSorted((a, b) => Number(a.n) - Number(b.n)));
}

describe('an update by key', () => {
  const update = () => mirror('by_key', '--update');

  beforeAll(async () => {
    service.rows = [...evenFrames(), frame(9000)];
    await mirror('by_key', '--where', 'n < 9000');
  });
  const selected = () => service.rows.filter(({ n }) => n !== 9000);

  it('asks three small queries if nothing is new, under the condition of the copy', async () => {
    expect(await update()).toEqual({
      status: 0,
      said: 'No rows are new for by_key. It has 200 rows.\n',
    });
    expect(service.answered.map(({ rowCount }) => rowCount)).toEqual([1, 1, 1]);
  });

  it('changes nothing if it fails halfway', async () => {
    const before = selected();
    const timeInText = { ...frame(105), remark: '2014-09-06 03:00:00' };
    service.rows.push(frame(101), frame(103, null), timeInText, frame(500), frame(501));
    service.fault = ({ xml, isPage }, response) =>
      isPage && xml.includes('N2.0500') && response.end(errorVotable('ORA-00600'));
    expect(await update()).toEqual({ status: 1, said: expect.stringContaining('ORA-00600') });
    expect(wholeRowsSent()).toBe(3);
    await expectRows('by_key', before);
  });

  it('fetches only the new rows, also those with smaller keys than the last', async () => {
    expect(await update()).toEqual({
      status: 0,
      said: 'Added 5 rows to by_key. It has 205 rows.\n',
    });
    expect(wholeRowsSent()).toBe(5);
    expect(rowsSent(({ query }) => query.startsWith('SELECT koaid'))).toBeLessThanOrEqual(50);
    await expectRows('by_key', selected());
  });

  it('keeps a row that the service has lost, and still finds one that comes in its place', async () => {
    const lost = service.rows.splice(10, 1);
    expect((await update()).said).toContain('The service no longer has 1 row of the copy.');
    await update();
    expect(service.answered).toHaveLength(3);
    service.rows.push(frame(21));
    expect((await update()).said).toBe('Added 1 row to by_key. It has 206 rows.\n');
    await expectRows('by_key', [...selected(), ...lost]);
  });
});

it('knows the rows that are hidden or withdrawn, and hides new rows by the embargo', async () => {
  const future = '2999-01-01 00:00:00';
  service.rows = [frame(1), frame(2), frame(3, future)];
  const descriptor = scratchFile('held.yaml', 'embargo: {date: ingested, months: 1}');
  await mirror('held_mirror', '--descriptor', descriptor);
  expect(await almagest('withdraw', 'held_mirror', 'N2.0002')).toMatchObject({
    status: 0,
  });
  service.rows.push(frame(0), frame(4, future));
  expect((await mirror('held_mirror', '--update')).said).toContain('Added 2 rows');
  expect(wholeRowsSent()).toBe(2);
  await expectRows('held_mirror', [frame(0), frame(1)]);
});

describe('an update by a column', () => {
  const later = '2020-02-01 12:00:00.5';

  it('fetches later rows and those that tie with the latest, and says what it cannot find', async () => {
    service.rows = [frame(2), frame(4), frame(6, later)];
    await mirror('by_time');
    const update = () => mirror('by_time', '--update-by', 'ingested');
    expect((await update()).said).toBe('No rows are new for by_time. It has 3 rows.\n');
    expect(wholeRowsSent()).toBe(0);

    service.rows[0] = { ...frame(2, '2020-03-01 00:00:00'), remark: 'corrected' };
    service.rows.push(frame(1, '2020-03-01 00:00:00'), frame(7, later));
    const found = [...service.rows];
    service.rows.push(frame(3));
    expect((await update()).said).toMatch(
      /^Added 2 rows to by_time, and replaced 2\.[^]*has 1 row that this update did not find/,
    );
    await expectRows('by_time', found);
  });

  it('serves a table without a key, unless that could add a row twice', async () => {
    service.rows = [frame(1), frame(2)];
    await mirror('mirror_keyless', '--descriptor', scratchFile('keyless.yaml', 'key: none'));
    expect((await mirror('mirror_keyless', '--update')).said).toMatch(/has no key.*--update-by/);
    service.rows.push(frame(3));
    await mirror('mirror_keyless', '--update-by', 'n');
    service.rows[0] = { ...frame(1), n: 4 };
    expect((await mirror('mirror_keyless', '--update-by', 'n')).said).toContain(
      'might be added twice',
    );
    await expectRows('mirror_keyless', [frame(1), frame(2), frame(3)]);
  });
});

it('adds no rows to the sample, or to a mirror of another table', async () => {
  expect(await mirror('koa_nirc2', '--update')).toEqual({
    status: 1,
    said: expect.stringContaining('is no mirror'),
  });
  expect(
    await almagest('mirror', service.url(), 'other', '--table', 'by_key', '--update'),
  ).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`is a mirror of frames at ${service.url()}`),
  });
});
