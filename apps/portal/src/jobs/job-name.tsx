import { useQueryClient } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { JobInfo } from '../../contract';
import { renameJob } from '../service/jobs';
import { TextField } from '../site/field';
import { Problem } from '../site/states';
import { useAction } from '../site/use-action';

/** A button that opens a field for the job's name. */
export function JobName({ job }: { job: JobInfo }): ReactNode {
  const client = useQueryClient();
  const [name, setName] = useState<string>();
  const save = useAction(async () => {
    await renameJob(job.id, name ?? '');
    await client.invalidateQueries({ queryKey: ['jobs'] });
    setName(undefined);
  });
  if (name === undefined)
    return (
      <button type="button" className="small" onClick={() => setName(job.runId ?? '')}>
        {job.runId ? 'Rename' : 'Name'}
      </button>
    );
  return (
    <form className="bar start naming" action={() => save.start()}>
      <TextField
        label="Name of the job"
        hideLabel
        autoFocus
        maxLength={256}
        value={name}
        onChange={setName}
        onKeyDown={({ key }) => key === 'Escape' && setName(undefined)}
      />
      <button className="small primary">Save</button>
      <button type="button" className="small" onClick={() => setName(undefined)}>
        Cancel
      </button>
      <Problem error={save.error} />
    </form>
  );
}
