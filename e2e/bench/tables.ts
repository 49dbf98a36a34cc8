import { existsSync, renameSync } from 'node:fs';
import { succeeded, type Rig } from './rig';

// Each table and file is made when a part first needs it. All rows are synthetic.

export const ROWS = 927_153;

const OTHER_COLUMNS =
  'filehand, ra, dec, utdatetime, progid, targname, frameno, airmass, elaptime, ha, az';

async function has({ client }: Rig, table: string) {
  return (await client.query('SELECT WHERE to_regclass($1) IS NOT NULL', [`archive.${table}`]))
    .rowCount;
}

/** Otherwise autovacuum and the checkpointer would be at work during the next measurement. */
export function settle(rig: Rig, table: string) {
  return rig.psql(`VACUUM ANALYZE archive.${table}`, 'CHECKPOINT');
}

export async function provideSample(rig: Rig) {
  if (await has(rig, 'koa_nirc2')) return;
  console.error(`Loading koa_nirc2 with ${ROWS} rows…`);
  await succeeded(rig.almagest(['sample', '--rows', String(ROWS)]));
  await settle(rig, 'koa_nirc2');
}

/** Twelve of the sample's columns. Further copies of a row have other names. */
export async function framesFile(rig: Rig, copies = 1) {
  const path = rig.file(`frames-${copies}.csv`);
  if (existsSync(path)) return path;
  await provideSample(rig);
  const rows = `SELECT koaid, ${OTHER_COLUMNS} FROM archive.koa_nirc2 ORDER BY koaid LIMIT ${ROWS}`;
  await rig.psql(
    `\\copy (SELECT overlay(koaid PLACING ((copy + 2) % 10)::text FROM 2) AS koaid, ${OTHER_COLUMNS} FROM generate_series(0, ${copies - 1}) AS copy, (${rows}) AS rows ORDER BY 1) TO '${path}.part' CSV HEADER`,
  );
  renameSync(`${path}.part`, path);
  return path;
}

export async function provideFrames(rig: Rig) {
  if (await has(rig, 'frames')) return;
  await succeeded(rig.almagest(['ingest', await framesFile(rig), '--table', 'frames']));
  await settle(rig, 'frames');
}
