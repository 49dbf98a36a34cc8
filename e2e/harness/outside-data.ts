// Other people's files, which are not in the repository. docs/testing.md gives the origin of each.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { ROOT } from './processes';

const FOLDER = process.env.ALMAGEST_TEST_DATA;

/** What each set must have, below the folder that ALMAGEST_TEST_DATA names. */
const DATA_SETS = {
  'koa-results': ['koa/deimos.tbl', 'koa/osiris.tbl', 'koa/hires.tbl'],
  'koa-tutorial': ['../koa-tutorial.txt', 'koa/nirc2-columns.tsv'],
  'nirc2-frames': ['nirc2'],
  catalogues: ['catalogues', 'koa/nirc2-columns.tsv', 'koa/nirc2-keywords.tsv'],
  'adql-validation': ['adql'],
};

export type DataSetName = keyof typeof DATA_SETS;

export function dataFile(path: string) {
  return resolve(ROOT, FOLDER ?? '', path);
}

/** How to get each set that is not there. */
export function missingDataSets(): Record<string, string> {
  const missing = Object.entries(DATA_SETS).flatMap(([name, paths]) => {
    const absent = paths.filter((path) => !FOLDER || !existsSync(dataFile(path)));
    const advice = `Set ALMAGEST_TEST_DATA to a folder with ${absent.join(', ')}. docs/testing.md says where each comes from.`;
    return absent.length > 0 ? [[name, advice]] : [];
  });
  return Object.fromEntries(missing);
}
