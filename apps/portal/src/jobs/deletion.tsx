import { useQueryClient } from '@tanstack/react-query';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { findJobs, type JobSearch } from '../service/jobs';
import { deleteJobs } from '../service/tap';
import { Confirm } from '../site/confirm';
import { counted } from '../site/format';

/** Each request must end within the time of a sync query. */
const JOBS_PER_REQUEST = 100;

/** Jobs by their ids, or all that a search found at one moment. */
export type Doomed =
  | { readonly ids: readonly string[]; readonly title?: string }
  | { readonly search: JobSearch; readonly count: number };

interface Props {
  readonly doomed: Doomed;
  readonly onClose: () => void;
  readonly onDeleted: (ids: readonly string[]) => void;
}

export function Deletion({ doomed, onClose, onDeleted }: Props): ReactNode {
  const client = useQueryClient();
  const count = 'ids' in doomed ? doomed.ids.length : doomed.count;
  const [done, setDone] = useState(0);
  const isOpen = useRef(true);
  useEffect(() => {
    isOpen.current = true;
    return () => void (isOpen.current = false);
  }, []);

  const deleteAll = async (): Promise<void> => {
    for await (const ids of batchesOf(doomed)) {
      if (!isOpen.current) return;
      await deleteJobs(ids);
      onDeleted(ids);
      setDone((old) => old + ids.length);
    }
  };
  const refresh = (): void => void client.invalidateQueries({ queryKey: ['jobs'] });
  return (
    <Confirm
      question={`Delete ${counted(count, 'job')}?`}
      verb="Delete"
      act={() => deleteAll().finally(refresh)}
      onClose={onClose}
    >
      {'title' in doomed && <pre>{doomed.title}</pre>}
      <p role="status">
        {done > 0
          ? `${done.toLocaleString('en')} deleted so far. Cancel keeps the rest.`
          : `${count === 1 ? 'Its query and result' : 'Their queries and results'} cannot be brought back.`}
      </p>
    </Confirm>
  );
}

async function* batchesOf(doomed: Doomed): AsyncGenerator<readonly string[]> {
  if ('ids' in doomed) {
    for (let start = 0; start < doomed.ids.length; start += JOBS_PER_REQUEST)
      yield doomed.ids.slice(start, start + JOBS_PER_REQUEST);
    return;
  }
  for (;;) {
    const jobs = await findJobs(doomed.search, 0, JOBS_PER_REQUEST);
    if (jobs.length === 0) return;
    yield jobs.map(({ id }) => id);
  }
}
