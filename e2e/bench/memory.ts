import { readFileSync } from 'node:fs';
import { AIMS } from './downloads';
import { download, runJob, send } from './requests';
import { succeeded, type Rig } from './rig';
import { framesFile, settle } from './tables';
import { duration, printRow, timed } from './timing';

/** The most that a process has held, in MB; 0 once it has ended. */
function peakOf(pid: number) {
  try {
    return (
      Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024
    );
  } catch {
    return 0;
  }
}

async function observe(pid: number, work: () => Promise<unknown>) {
  let peak = 0;
  const timer = setInterval(() => (peak = Math.max(peak, peakOf(pid))), 100);
  const time = await timed(work).finally(() => clearInterval(timer));
  return { peak: Math.max(peak, peakOf(pid)), time };
}

type Writing = (form: Record<string, string>) => Promise<unknown>;

const tableOf = (copies: number) => `whole_${copies}`;

const allOf = (copies: number, format: string) => ({
  query: `select * from ${tableOf(copies)}`,
  format,
});

function asJob(url: string): Writing {
  return async (form) => send(await runJob(url, form), { action: 'DELETE' });
}

/** Each process is new, and goes through all formats. */
async function measurePeaks(rig: Rig, copies: number) {
  const file = await framesFile(rig, copies);
  const loading = rig.almagest(['ingest', file, '--table', tableOf(copies), '--replace']);
  const ingest = await observe(loading.pid, () => succeeded(loading));
  await settle(rig, tableOf(copies));
  const inEachFormat = (write: Writing) => async () => {
    for (const format of Object.keys(AIMS)) await write(allOf(copies, format));
  };
  const [fast, slow, worker] = await Promise.all([rig.api(), rig.api(), rig.worker()]);
  const results = {
    ingest,
    'the API': await observe(
      fast.pid,
      inEachFormat((form) => download(fast.url, form)),
    ),
    'a worker': await observe(worker.pid, inEachFormat(asJob(slow.url))),
    ...(copies === 1 && {
      'the API, with a reader at 20 MB/s': await observe(
        slow.pid,
        inEachFormat((form) => download(slow.url, form, '--limit-rate', '20M')),
      ),
    }),
  };
  await rig.stopProcesses();
  return results;
}

/** The two sizes take turns, since the machine's speed drifts within minutes. */
async function measureTimes(write: Writing) {
  let [once, tenfold] = [0, 0];
  for (const format of Object.keys(AIMS)) {
    once += await timed(() => write(allOf(1, format)));
    tenfold += await timed(() => write(allOf(10, format)));
  }
  return [once, tenfold];
}

function printTimes(work: string, [once, tenfold]: number[]) {
  printRow(work, duration(once), `${duration(tenfold)}, ${(tenfold / once).toFixed(1)}×`);
}

export async function memory(rig: Rig) {
  const [once, tenfold] = [await measurePeaks(rig, 1), await measurePeaks(rig, 10)];
  for (const [work, { peak }] of Object.entries(once)) {
    const more = tenfold[work as keyof typeof tenfold];
    const grown = more ? `${Math.round(more.peak)} MB, ${(more.peak / peak).toFixed(2)}×` : '';
    printRow(work, `${Math.round(peak)} MB`, grown);
  }
  const [{ url }] = await Promise.all([rig.api(), rig.worker()]);
  printTimes('ingest', [once.ingest.time, tenfold.ingest.time]);
  printTimes('the API', await measureTimes((form) => download(url, form)));
  printTimes('a worker', await measureTimes(asJob(url)));
  await Promise.all(
    [1, 10].map((copies) => succeeded(rig.almagest(['drop', tableOf(copies), '--yes']))),
  );
}
