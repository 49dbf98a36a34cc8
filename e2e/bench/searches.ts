import { writeFileSync } from 'node:fs';
import { Pool } from 'pg';
import { AIMS } from './downloads';
import { download, runJob, send } from './requests';
import type { Rig } from './rig';
import { provideFrames } from './tables';
import { alternately, duration, printRatio, quantile, timed, type Work } from './timing';

const CLIENTS = 16;

/** No two are alike, and they spread evenly over the sky that the frames cover. */
function cone(n: number) {
  const [ra, dec] = [360 * ((n * 0.754877666) % 1), 85 * ((n * 0.569840291) % 1) - 25];
  return `select * from frames where contains(point('icrs', ra, dec), circle('icrs', ${ra.toFixed(5)}, ${dec.toFixed(5)}, 0.85)) = 1`;
}

const NIGHT = "select * from frames where koaid like '%20140906%'";

export async function searches(rig: Rig) {
  await provideFrames(rig);
  const [{ url }, toSql] = await Promise.all([rig.api(), rig.translator(), rig.worker()]);
  const statements = Array.from({ length: 8000 }, (_, n) => toSql(cone(n)));
  const ask = (query: string) => send(`${url}/sync`, { query });
  const sync: Work = (n) => ask(cone(n));

  const counts: number[] = [];
  const bare: Work = async (n) => counts.push((await rig.client.query(statements[n])).rows.length);
  const times = await alternately([sync, bare], 2000);
  printRatio(
    `a cone of ${Math.round(counts.reduce((a, b) => a + b) / counts.length)} rows on average`,
    times,
    4,
  );

  const pool = new Pool({ connectionString: rig.settings.DATABASE_URL, max: CLIENTS });
  const each = 50;
  const crowd =
    (work: Work): Work =>
    (round) =>
      Promise.all(
        Array.from({ length: CLIENTS }, async (_, client) => {
          for (let n = 0; n < each; n++) await work((round * CLIENTS + client) * each + n);
        }),
      );
  const totals = await alternately(
    [crowd(sync), crowd((n) => pool.query(statements[n]))],
    7,
  ).finally(() => pool.end());
  printRatio(
    `the same from ${CLIENTS} clients, for each query`,
    totals.map((total) => total / CLIENTS / each),
    4,
  );

  const job: Work = async (n) => send(`${await runJob(url, { query: cone(n) })}/results/result`);
  printRatio('that cone as a job: create, WAIT, result', await alternately([job, sync], 400), 12);

  const night = toSql(NIGHT);
  const { rowCount } = await rig.client.query(night);
  const [own, aCone, inDatabase] = await alternately(
    [() => ask(NIGHT), sync, () => rig.client.query(night)],
    400,
  );
  printRatio(
    `one night of ${rowCount} rows by \`LIKE\` (a bare client: ${duration(inDatabase)})`,
    [own, aCone],
    3,
  );
}

export async function crossmatch(rig: Rig) {
  await provideFrames(rig);
  await rig.psql(
    'DROP TABLE IF EXISTS public.targets',
    'CREATE TABLE public.targets AS SELECT (row_number() OVER ())::int4 AS id, ra, dec FROM (SELECT ra, dec FROM archive.frames WHERE ra IS NOT NULL ORDER BY md5(koaid) LIMIT 10000) AS some_frames',
    'ANALYZE public.targets',
  );
  const { rows } = await rig.client.query('SELECT * FROM public.targets');
  const path = rig.file('targets.csv');
  writeFileSync(
    path,
    `id,ra,dec\n${rows.map(({ id, ra, dec }) => `${id},${ra},${dec}\n`).join('')}`,
  );

  const columns = [
    { name: 'id', type: 'int' },
    { name: 'ra', type: 'double' },
    { name: 'dec', type: 'double' },
  ] as const;
  const toSql = await rig.translator({
    schema: 'TAP_UPLOAD',
    name: 't',
    storedAs: ['public', 'targets'],
    columns,
  });
  const query =
    'select t.id, f.* from tap_upload.t as t join frames as f on distance(t.ra, t.dec, f.ra, f.dec) < 1.0 / 3600';
  const { url } = await rig.api();
  const own = () =>
    download(url, { query, format: 'csv', upload: 't,param:file' }, '-F', `file=@${path}`);
  const floor = () => rig.psql('SET jit = off', `COPY (${toSql(query)}) TO STDOUT CSV`);
  printRatio(
    'a crossmatch of 10,000 uploaded positions',
    await alternately([own, floor], 9, 2),
    1.3,
  );
}

/** Cones while the whole table is being downloaded, in one format after another. */
export async function beside(rig: Rig) {
  await provideFrames(rig);
  const { url } = await rig.api();
  let n = 0;
  const ask = () => send(`${url}/sync`, { query: cone(n++) });
  const [idle] = await alternately([ask], 2000);
  for (const format of Object.keys(AIMS)) {
    const times: number[] = [];
    while (times.length < 500) {
      let isRunning = true;
      const bulk = download(url, { query: 'select * from frames', format }).finally(
        () => (isRunning = false),
      );
      while (isRunning) times.push(await timed(ask));
      await bulk;
    }
    printRatio(`a cone's 99th percentile beside \`${format}\``, [quantile(times, 0.99), idle], 10);
  }
}
