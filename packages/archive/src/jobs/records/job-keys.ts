import { randomBytes } from 'node:crypto';
import type { Repository } from 'typeorm';
import { digest } from '../../access/tokens';
import type { Job } from './job';

/**
 * A job's key is a secret with which anyone can read that one job. PyKOA needs it, since it sends its
 * cookie when it creates a job, but not when it fetches the job or the result.
 *
 * The job's id cannot serve as the secret, because logs and operators see it. Only the key's hash is
 * kept, and it ends with the session that made the job.
 */
export class JobKeys {
  constructor(private readonly table: Repository<Job>) {}

  /** Undefined unless the session is the owner's, and one of those whose jobs get keys. */
  async issue({ id }: Job, sessionSecret: string): Promise<string | undefined> {
    const key = randomBytes(32).toString('hex');
    // The lock keeps a logout at this very moment from breaking the foreign key.
    const issued = await this.table.query<unknown[]>(
      `INSERT INTO almagest.job_keys (job, session, hash)
       SELECT jobs.id, tokens.id, $3 FROM almagest.jobs JOIN almagest.tokens USING (owner)
       WHERE jobs.id = $1 AND tokens.hash = $2 AND tokens.gives_job_keys
       FOR KEY SHARE RETURNING job`,
      [id, digest(sessionSecret), digest(key)],
    );
    return issued.length > 0 ? key : undefined;
  }

  async opens(jobId: string, key: string): Promise<boolean> {
    const found = await this.table.query<unknown[]>(
      `SELECT FROM almagest.job_keys AS keys
         JOIN almagest.tokens ON tokens.id = keys.session
         JOIN almagest.users ON users.name = tokens.owner
       WHERE keys.job = $1 AND keys.hash = $2 AND tokens.expires_at > now() AND NOT users.is_locked`,
      [jobId, digest(key)],
    );
    return found.length > 0;
  }
}
