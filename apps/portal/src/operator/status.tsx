import type { ReactNode } from 'react';
import type { Status } from '../../contract/operator';
import { formatMoment } from '../site/format';
import { Problem } from '../site/states';
import { Figures, Section, Tally } from './parts';
import { formatAge, useWatched } from './watching';

export function ServiceStatus(): ReactNode {
  return (
    <Section title="Queue and workers" query={useWatched<Status>('status', 5)}>
      {({ notes, queue, processes }) => (
        <>
          <Problem error={notes.join(' ')} />
          <Figures
            values={{
              'Jobs waiting': queue.waiting.toLocaleString('en'),
              'Longest wait': queue.waiting > 0 ? formatAge(queue.longestWaitSeconds) : 'none',
              'Jobs running': queue.running.toLocaleString('en'),
              Workers: String(processes.filter(({ role }) => role === 'worker').length),
            }}
          />
          <Tally
            label="Processes"
            titles={['Process', 'Running', 'Places', 'Started']}
            rows={processes.map(({ role, host, pid, running, places, startedAt }) => [
              `${role === 'api' ? 'API' : 'Worker'} ${pid} on ${host}`,
              String(running),
              String(places),
              formatMoment(startedAt),
            ])}
          />
        </>
      )}
    </Section>
  );
}
