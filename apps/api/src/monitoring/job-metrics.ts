import type { JobStatistics } from '@almagest/archive';

const PHASES = ['COMPLETED', 'ERROR', 'ABORTED'];
/** Upper bounds in seconds. They must be those by which the database groups finished jobs. */
const BUCKETS = [0.1, 1, 10, 60, 600, 3600, Infinity];

/** In Prometheus's text format. prom-client cannot take a histogram that was counted elsewhere. */
export function jobMetrics({
  queued,
  executing,
  oldestQueuedSeconds,
  storedBytes,
  totals,
}: JobStatistics): string {
  const sum = (
    key: 'jobs' | 'seconds' | 'rows' | 'bytes',
    phase: string,
    bound = Infinity,
  ): number =>
    totals
      .filter((total) => total.phase === phase && (total.atMostSeconds ?? Infinity) <= bound)
      .reduce((all, total) => all + total[key], 0);
  const durations = PHASES.flatMap((phase) => [
    ...BUCKETS.map(
      (bound) =>
        `_bucket{phase="${phase}",le="${bound === Infinity ? '+Inf' : bound}"} ${sum('jobs', phase, bound)}`,
    ),
    `_sum{phase="${phase}"} ${sum('seconds', phase)}`,
    `_count{phase="${phase}"} ${sum('jobs', phase)}`,
  ]);
  return [
    metric('queue_depth', 'gauge', 'Jobs that wait for a worker', ` ${queued}`),
    metric(
      'queue_age_seconds',
      'gauge',
      'How long the oldest has waited',
      ` ${oldestQueuedSeconds}`,
    ),
    metric('jobs_executing', 'gauge', 'Jobs that are running', ` ${executing}`),
    metric('stored_bytes', 'gauge', 'What all jobs keep', ` ${storedBytes}`),
    metric('job_rows_total', 'counter', 'Rows of completed jobs', ` ${sum('rows', 'COMPLETED')}`),
    metric(
      'job_bytes_total',
      'counter',
      'Bytes that completed jobs stored',
      ` ${sum('bytes', 'COMPLETED')}`,
    ),
    metric('job_duration_seconds', 'histogram', 'How long jobs ran', ...durations),
  ].join('');
}

function metric(name: string, type: string, help: string, ...samples: string[]): string {
  const full = `almagest_${name}`;
  return `# HELP ${full} ${help}\n# TYPE ${full} ${type}\n${samples.map((sample) => `${full}${sample}\n`).join('')}`;
}
