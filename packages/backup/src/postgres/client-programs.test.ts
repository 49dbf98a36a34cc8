import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { ClientPrograms } from './client-programs';

const URL = 'postgres://me:secret@127.0.0.1/db';
const root = mkdtempSync(join(tmpdir(), 'almagest-programs-'));
const path = process.env.PATH;

// The versions are far above those of any real programs on the machine.
beforeAll(() => {
  const folders = [930, 910, 920].map((version) => {
    const folder = join(root, String(version));
    mkdirSync(folder);
    const script = (name: string, lines: string) =>
      writeFileSync(join(folder, name), `#!/bin/sh\n${lines}\n`, { mode: 0o755 });
    script('pg_dump', `echo 'pg_dump (PostgreSQL) ${version}.4 (Debian ${version}.4-1)'`);
    script('psql', 'echo "WARNING: harmless" >&2; echo "ERROR: no room" >&2; exit 3');
    script('pg_restore', 'echo "$PGPASSWORD $*"');
    return folder;
  });
  process.env.PATH = folders.join(delimiter);
});

afterAll(() => {
  process.env.PATH = path;
  rmSync(root, { recursive: true });
});

it.each([
  [920, 920],
  [911, 920],
  [900, 910],
])('for a server of version %i, takes the programs of %i', async (server, version) => {
  expect((await ClientPrograms.find(server, URL, root)).version).toBe(version);
});

it('names the package to install if all are too old', async () => {
  await expect(ClientPrograms.find(940, URL, root)).rejects.toThrow(
    /those here are of version 930.*postgresql-client-940/,
  );
});

it('fails with the error that a program printed', async () => {
  const { ended, output } = (await ClientPrograms.find(910, URL, root)).run('psql', []);
  output.resume();
  await expect(ended).rejects.toThrow('psql ended with status 3: ERROR: no room');
});

it('keeps the password off the command line, and the output of a program that has ended', async () => {
  const { ended, output } = (await ClientPrograms.find(910, URL, root)).run('pg_restore', ['-l']);
  await ended;
  expect(await text(output)).toBe('secret -l\n');
});
