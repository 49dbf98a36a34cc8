import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PYTHON } from './clients';
import { ALMAGEST, ROOT, run } from './processes';
import { TapClient } from './tap-client';

export const shared = JSON.parse(process.env.ALMAGEST_E2E ?? '{}') as {
  folder: string;
  home: string;
  url: string;
  hasClients: boolean;
  minio?: string;
};

export const tap = new TapClient(`${shared.url}/tap`);

export function sharedSettings(): Record<string, string> {
  return JSON.parse(readFileSync(join(shared.home, 'instance.json'), 'utf8')).environment;
}

const DATA = process.env.ALMAGEST_TEST_DATA;

/** A file of outside data. */
export function dataFile(path: string) {
  return resolve(ROOT, DATA ?? '', path);
}

// Skipped only for a user who may not install the clients. With CI=true a skip fails the run.
export const describeWithClients = shared.hasClients ? describe : describe.skip;
// Other people's files are not in the repository, so these need ALMAGEST_TEST_DATA. CI sets it.
export const describeWithClientsAndData = DATA ? describeWithClients : describe.skip;

export function scratchFolder() {
  return mkdtempSync(join(shared.folder, 'scratch-'));
}

export function scratchFile(name: string, content: string | Buffer) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** Runs the command without settings, from a folder below the instance's. */
export function almagest(...args: string[]) {
  return run('node', [ALMAGEST, ...args], { cwd: scratchFolder() });
}

/** Calls a function of a module in e2e/python. Arguments and result travel as JSON. */
export async function python<Result>(name: string, ...args: unknown[]): Promise<Result> {
  const cwd = scratchFolder();
  const env = { PYTHONDONTWRITEBYTECODE: '1', HOME: cwd };
  const { status, stderr } = await run(PYTHON, [join(ROOT, 'e2e/python/call.py'), name], {
    cwd,
    env,
    input: JSON.stringify(args),
  });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(readFileSync(join(cwd, 'returned.json'), 'utf8'));
}

export type Plain = string | number | boolean | null | Plain[];

/** An astropy table, as `tables.plain` gives it. */
export interface PlainTable {
  names: string[];
  dtypes: string[];
  units: (string | null)[];
  rows: Plain[][];
}
