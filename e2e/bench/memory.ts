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

/** Each process is new, and goes through all formats. */
async function measure(rig: Rig, copies: number) {
  const loading = rig.almagest([
    'ingest',
    await framesFile(rig, copies),
    '--table',
    'whole',
    '--replace',
  ]);
  const ingest = await observe(loading.pid, () => succeeded(loading));
  await settle(rig, 'whole');
  const inEachFormat = (work: (form: Record<string, string>) => Promise<unknown>) => async () => {
    for (const format of Object.keys(AIMS)) await work({ query: 'select * from whole', format });
  };
  const [fast, slow, worker] = await Promise.all([rig.api(), rig.api(), rig.worker()]);
  const results = {
    ingest,
    'the API, in all formats': await observe(
      fast.pid,
      inEachFormat((form) => download(fast.url, form)),
    ),
    'a worker, in all formats': await observe(
      worker.pid,
      inEachFormat(async (form) => send(await runJob(slow.url, form), { action: 'DELETE' })),
    ),
    ...(copies === 1 && {
      'the API, with a reader at 20 MB/s': await observe(
        slow.pid,
        inEachFormat((form) => download(slow.url, form, '--limit-rate', '20M')),
      ),
    }),
  };
  await succeeded(rig.almagest(['drop', 'whole', '--yes']));
  await rig.stopProcesses();
  return results;
}

export async function memory(rig: Rig) {
  const [once, tenfold] = [await measure(rig, 1), await measure(rig, 10)];
  for (const [work, { peak, time }] of Object.entries(once)) {
    const more = tenfold[work as keyof typeof tenfold];
    const grown = more
      ? [
          `${Math.round(more.peak)} MB, ${(more.peak / peak).toFixed(2)}×`,
          `${duration(more.time)}, ${(more.time / time).toFixed(1)}×`,
        ]
      : ['', ''];
    printRow(work, `${Math.round(peak)} MB`, duration(time), ...grown);
  }
}
