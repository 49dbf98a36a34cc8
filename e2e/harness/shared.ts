import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ALMAGEST, run } from './processes';
import { TapClient } from './tap-client';

export const shared = JSON.parse(process.env.ALMAGEST_E2E ?? '{}') as {
  folder: string;
  home: string;
  url: string;
  /** The same archive behind nginx, if that is there, and the port of the API that serves it so. */
  subPath?: { url: string; apiUrl: string };
  /** Where each outside program is. */
  paths: Record<string, string>;
  /** How to get each program or data set that is not there. */
  missing: Record<string, string>;
};

export const tap = new TapClient(`${shared.url}/tap`);

export function sharedSettings(): Record<string, string> {
  return JSON.parse(readFileSync(join(shared.home, 'instance.json'), 'utf8')).environment;
}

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

export type Plain = string | number | boolean | null | Plain[];

/** An astropy table, as `tables.plain` gives it. */
export interface PlainTable {
  names: string[];
  dtypes: string[];
  units: (string | null)[];
  rows: Plain[][];
}
