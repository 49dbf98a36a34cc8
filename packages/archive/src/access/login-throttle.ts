import type { Queryable } from '../database/queryable';
import { TooManyRequests } from '../errors';

const WINDOW_SECONDS = 15 * 60;

export interface Attempt {
  readonly name: string;
  readonly address: string;
}

/**
 * How many failures are allowed in a window. An address is allowed far more than one name from it,
 * so that one person's typos do not lock out everyone who shares the address.
 */
function allowances({ name, address }: Attempt): [key: string, failures: number][] {
  return [
    [`${name} from ${address}`, 10],
    [`any user from ${address}`, 200],
    [`${name} from anywhere`, 200],
  ];
}

/** Counts wrong passwords in PostgreSQL, so that all API processes share the count. */
export class LoginThrottle {
  constructor(private readonly client: Queryable) {}

  /** Counts the attempt as a failure before it is checked, so that parallel guesses gain nothing. */
  async charge(attempt: Attempt): Promise<void> {
    // The narrowest count comes first. An attempt that it refuses is not added to the wider counts.
    for (const [key, allowed] of allowances(attempt)) {
      const { rows } = await this.client.query<Count>(
        `INSERT INTO almagest.login_attempts AS a VALUES ($1, 1, now() + make_interval(secs => $2))
         ON CONFLICT (key) DO UPDATE SET
           count = CASE WHEN a.forget_at < now() THEN 1 ELSE a.count + 1 END,
           forget_at = CASE WHEN a.forget_at < now() THEN excluded.forget_at ELSE a.forget_at END
         RETURNING ${COUNT}`,
        [key, WINDOW_SECONDS],
      );
      refuseAbove(allowed, rows[0]);
    }
  }

  /** Takes back the charge for an attempt that turned out right. */
  async refund(attempt: Attempt): Promise<void> {
    for (const [key] of allowances(attempt))
      await this.client.query(
        'UPDATE almagest.login_attempts SET count = count - 1 WHERE key = $1',
        [key],
      );
    await this.client.query('DELETE FROM almagest.login_attempts WHERE forget_at < now()');
  }

  /** Forgets the wrong guesses at one user's password. Those of each address still count. */
  async forget(name: string): Promise<void> {
    await this.client.query('DELETE FROM almagest.login_attempts WHERE starts_with(key, $1)', [
      `${name} from `,
    ]);
  }

  /** Refuses whatever `charge` would refuse, and counts nothing. */
  async check(attempt: Attempt): Promise<void> {
    const limits = new Map(allowances(attempt));
    const { rows } = await this.client.query<Count>(
      `SELECT ${COUNT} FROM almagest.login_attempts WHERE key = ANY ($1) AND forget_at > now()`,
      [[...limits.keys()]],
    );
    for (const row of rows) refuseAbove((limits.get(row.key) ?? 0) - 1, row);
  }
}

const COUNT = 'key, count, ceil(extract(epoch FROM forget_at - now()))::int4 AS seconds';

interface Count {
  readonly key: string;
  readonly count: number;
  readonly seconds: number;
}

function refuseAbove(allowed: number, row: Count | undefined): void {
  if (row && row.count > allowed)
    throw new TooManyRequests(
      `Too many wrong passwords. Try again in ${Math.ceil(row.seconds / 60)} min.`,
      row.seconds,
    );
}
