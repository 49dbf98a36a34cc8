import { cpus, totalmem } from 'node:os';
import { calibrations } from './calibrations';
import { cutouts } from './cutouts';
import { downloads } from './downloads';
import { ingest } from './ingest';
import { memory } from './memory';
import { Rig } from './rig';
import { beside, crossmatch, searches } from './searches';
import { tutorial } from './tutorial';
import { workers } from './workers';

const PARTS = {
  downloads,
  searches,
  crossmatch,
  cutouts,
  ingest,
  beside,
  workers,
  tutorial,
  calibrations,
  memory,
};

async function main(names: string[]) {
  const unknown = names.find((name) => !(name in PARTS));
  if (unknown)
    throw new Error(`There is no part ${unknown}. There are ${Object.keys(PARTS).join(', ')}.`);
  const rig = await Rig.open(process.env.BENCH_HOME);
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.once(signal, () => rig.close().then(() => process.exit(1)));
  try {
    const [{ server_version }] = (await rig.client.query('SHOW server_version')).rows;
    console.log(
      `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node.js ${process.version}, PostgreSQL ${server_version}`,
    );
    for (const [name, part] of Object.entries(PARTS)) {
      if (names.length > 0 && !names.includes(name)) continue;
      console.log(`\n${name}`);
      await part(rig);
      await rig.stopProcesses();
    }
  } finally {
    await rig.close();
  }
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
