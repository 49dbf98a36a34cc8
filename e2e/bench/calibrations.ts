import { deepStrictEqual } from 'node:assert';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { FileSelection } from '@almagest/portal/contract';
import { send } from './requests';
import type { Rig } from './rig';
import { provideSample } from './tables';
import { alternately, duration, printRow } from './timing';

const FRAMES = 5000;

const SCIENCE = "SELECT filehand FROM archive.koa_nirc2 WHERE koaimtyp = 'object'";
const SELECTIONS = {
  'in a row': `${SCIENCE} AND utdatetime > '2016-01-01' ORDER BY utdatetime`,
  'from all 22 years': `${SCIENCE} ORDER BY md5(koaid)`,
};

/** The rules of docs/nirc2.md. The sample has no spectra, and so no arcs. */
const READOUT = ['coadds', 'sampmode', 'multisam', 'naxis1', 'naxis2'];
const OPTICS = ['camname', 'filter', 'grsname', 'slitname', 'naxis1', 'naxis2'];
const KINDS = [
  { type: 'dark', equal: READOUT, near: 'abs(itime - f.itime) <= 0.005', days: 3 },
  { type: 'flatlamp', equal: OPTICS, near: 'true', days: 14 },
  { type: 'flatlampoff', equal: OPTICS, near: 'true', days: 14 },
];

/** An index made for each rule, which has all that the search reads. Almagest has none of them. */
const FLOOR_INDEXES = KINDS.map(
  ({ type, equal }) => `CREATE INDEX ON archive.koa_nirc2 (${equal.join()}, utdatetime)
    INCLUDE (itime, filehand) WHERE koaimtyp = '${type}'`,
);

function nearestTen({ type, equal, near, days }: (typeof KINDS)[number]) {
  const suitable = `SELECT filehand, utdatetime FROM archive.koa_nirc2
    WHERE koaimtyp = '${type}' AND ${near} AND ${equal.map((name) => `${name} = f.${name}`).join(' AND ')}`;
  const window = `interval '${days} days'`;
  return `(SELECT filehand FROM (
      (${suitable} AND utdatetime BETWEEN f.utdatetime - ${window} AND f.utdatetime ORDER BY utdatetime DESC LIMIT 10)
      UNION ALL
      (${suitable} AND utdatetime > f.utdatetime AND utdatetime <= f.utdatetime + ${window} ORDER BY utdatetime LIMIT 10)
    ) AS sides ORDER BY greatest(utdatetime - f.utdatetime, f.utdatetime - utdatetime), filehand LIMIT 10)`;
}

/** One row for each frame, so that the client has little to do. */
const FLOOR = `SELECT f.filehand AS frame,
    array_to_string(ARRAY(${KINDS.map(nearestTen).join(' UNION ALL ')}), ' ') AS calibrations
  FROM archive.koa_nirc2 AS f WHERE f.filehand = ANY($1)`;

/** The sample has files for only three nights. Gives the empty files that were added. */
function addStandIns(root: string, paths: Iterable<string>) {
  const added = [...paths].map((path) => join(root, path)).filter((path) => !existsSync(path));
  for (const path of added) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, '');
  }
  return added;
}

export async function calibrations(rig: Rig) {
  await provideSample(rig);
  const { url } = await rig.api();
  // The API cannot see indexes that are not committed.
  await rig.client.query(['BEGIN', 'SET LOCAL jit = off', ...FLOOR_INDEXES].join(';'));
  try {
    for (const [name, query] of Object.entries(SELECTIONS))
      await measure(rig, new URL('/files/koa_nirc2', url).href, name, query);
  } finally {
    await rig.client.query('ROLLBACK');
  }
}

async function measure(rig: Rig, url: string, name: string, query: string) {
  const { rows } = await rig.client.query(`${query} LIMIT ${FRAMES}`);
  const frames: string[] = rows.map(({ filehand }) => filehand);
  const floor = () => rig.client.query(FLOOR, [frames]);
  const own = () => send(url, { file: frames.join('\n'), with: 'calibrations', format: 'json' });

  const expected = new Map<string, string[]>(
    (await floor()).rows.map((row) => [row.frame, row.calibrations.split(' ').filter(Boolean)]),
  );
  const paired = [...expected.values()].flat();
  const files = new Set([...frames, ...paired]);
  const standIns = addStandIns(rig.file('sample'), files);
  try {
    const { associations = [] }: FileSelection = JSON.parse((await own()).text);
    const served = associations.map(
      ({ frame, calibrations }) =>
        [`/${frame}`, calibrations.map(({ path }) => `/${path}`)] as const,
    );
    deepStrictEqual(new Map(served), expected);

    const [ownTime, floorTime] = await alternately([own, floor], 5, 1);
    printRow(
      `${FRAMES} frames ${name}`,
      paired.length,
      files.size,
      duration(ownTime),
      duration(floorTime),
      `${(ownTime / floorTime).toFixed(1)}×`,
    );
  } finally {
    for (const path of standIns) rmSync(path);
  }
}
