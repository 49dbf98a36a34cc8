import {
  appendFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { beginDraft, putInPlace, type Destination } from './destination';
import { openBackup } from './open-backup';

const root = mkdtempSync(join(tmpdir(), 'almagest-backups-'));
afterAll(() => rmSync(root, { recursive: true }));

const progress = { onStep: () => undefined, signal: new AbortController().signal };
const newFolder = () => mkdtempSync(join(root, 'folder-'));
const dumpIn = (folder: string) => readFileSync(join(folder, 'database.dump'), 'utf8');

async function draftOf(destination: Destination, dump: string, takenAt: string, changes = {}) {
  const draft = await beginDraft(destination);
  for (const path of ['database.dump', `store/jobs/${dump}/1/rows`])
    await draft.add(path, Readable.from([Buffer.from(dump)]), progress.signal);
  const contents = { tables: 0, rows: 0, users: 0, jobs: 1, fileFolders: [] };
  await draft.finish({
    format: 1,
    almagest: '0.1.0',
    migrations: 9,
    takenAt,
    pgDump: 15,
    contents,
    ...changes,
  });
  return draft;
}

async function write(destination: Destination, dump: string, day = 1, changes = {}) {
  const takenAt = `2027-03-0${day}T04:15:00.123Z`;
  return putInPlace(await draftOf(destination, dump, takenAt, changes), destination, takenAt);
}

describe('a folder that holds a backup', () => {
  it('is overwritten only when asked, and only by a finished one', async () => {
    const folder = join(newFolder(), 'new/deep');
    await write({ folder }, 'first');
    await expect(write({ folder }, 'second')).rejects.toThrow('add --replace');
    await expect(write({ folder, keep: 2 }, 'second')).rejects.toThrow('is itself a backup');
    await draftOf({ folder, replace: true }, 'killed', '2027-03-02T00:00:00Z');
    expect(dumpIn((await openBackup(folder, progress)).folder)).toBe('first');

    await write({ folder, replace: true }, 'second');
    expect(dumpIn((await openBackup(folder, progress)).folder)).toBe('second');
    expect(readdirSync(folder).sort()).toEqual([
      'SHA256SUMS',
      'database.dump',
      'manifest.json',
      'store',
    ]);
    expect(readdirSync(join(folder, 'store/jobs'))).toEqual(['second']);
  });

  it.each(['store', 'manifest.json'])("is told from one with somebody's own %s", async (name) => {
    const folder = newFolder();
    writeFileSync(join(folder, name), 'mine');
    await expect(write({ folder, replace: true }, 'first')).rejects.toThrow('is not empty');
  });
});

describe('a series', () => {
  it('keeps its newest backups and all that is no backup, and gives the newest', async () => {
    const folder = newFolder();
    mkdirSync(join(folder, '2020-01-01T000000Z'));
    await write({ folder: join(folder, 'before-upgrade') }, 'mine');
    for (const day of [1, 2, 3]) await write({ folder, keep: 2 }, `day${day}`, day);
    expect(readdirSync(folder).sort()).toEqual([
      '2020-01-01T000000Z',
      '2027-03-02T041500Z',
      '2027-03-03T041500Z',
      'before-upgrade',
    ]);
    expect(dumpIn((await openBackup(folder, progress)).folder)).toBe('day3');
  });

  it('takes two backups of the same second', async () => {
    const folder = newFolder();
    for (const dump of ['first', 'second']) await write({ folder, keep: 5 }, dump);
    expect(
      readdirSync(folder)
        .sort()
        .map((name) => dumpIn(join(folder, name))),
    ).toEqual(['first', 'second']);
  });
});

describe('a backup is refused', () => {
  const cut = (path: string) => writeFileSync(path, readFileSync(path).subarray(0, 80));
  const lengthen = (path: string) => appendFileSync(path, 'x');

  it.each([
    ['database.dump', lengthen, 'damaged: database.dump does not have its checksum'],
    ['store/jobs/first/1/rows', rmSync, 'damaged: store/jobs/first/1/rows is missing'],
    ['SHA256SUMS', cut, 'damaged: SHA256SUMS does not have its checksum'],
    ['manifest.json', cut, 'damaged: manifest.json cannot be read'],
    ['manifest.json', rmSync, 'never finished'],
  ])('after harm to %s', async (path, harm, message) => {
    const { folder } = await write({ folder: newFolder() }, 'first');
    harm(join(folder, path));
    await expect(openBackup(folder, progress)).rejects.toThrow(message);
  });

  it.each([{ migrations: 999 }, { format: 2, contents: 'new' }])('if it has %o', async (later) => {
    const { folder } = await write({ folder: newFolder() }, 'first', 1, {
      ...later,
      almagest: '9.0.0',
    });
    await expect(openBackup(folder, progress)).rejects.toThrow('later version of Almagest (9.0.0)');
  });

  it('if it was killed before it was put in place', async () => {
    const folder = newFolder();
    await draftOf({ folder }, 'killed', '2027-03-02T00:00:00Z');
    await expect(openBackup(folder, progress)).rejects.toThrow('never finished');
  });
});
