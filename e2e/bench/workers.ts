import { pause, publishWaitingViews } from '../harness/waiting-views';
import { runJob } from './requests';
import type { Rig } from './rig';
import { duration, printRow, timed } from './timing';

const JOBS = 60;

export async function workers(rig: Rig) {
  const { rowCount } = await rig.client.query(
    "SELECT WHERE to_regclass('public.pauses') IS NOT NULL",
  );
  if (!rowCount) await publishWaitingViews(rig.settings);
  const [{ url }] = await Promise.all([rig.api(), rig.worker()]);
  const drain = () =>
    timed(() => Promise.all(Array.from({ length: JOBS }, () => runJob(url, pause(1)))));
  const one = await drain();
  await Promise.all([rig.worker(), rig.worker()]);
  const three = await drain();
  printRow(
    `${JOBS} jobs that each wait 1 s`,
    `1 worker: ${duration(one)}`,
    `3 workers: ${duration(three)}`,
    `${(one / three).toFixed(2)}×`,
  );
}
