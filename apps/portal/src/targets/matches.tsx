import type { ReactNode } from 'react';
import type { JobDetails } from '../../contract';

/** Names the uploaded tables that a result was matched with. */
export function Matches({ job }: { job: JobDetails }): ReactNode {
  return job.uploads.length > 0 && <p className="muted">With {job.uploads.join(', ')}.</p>;
}
