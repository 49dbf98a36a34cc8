import type { Queryable } from '../database/queryable';
import { ArchiveError, invalid, quoted } from '../errors';
import type { User } from './caller';
import { hashPassword } from './passwords';

/** Names ignore letter case. Undefined if the text cannot be one. */
export function userName(text: string): string | undefined {
  return /^[a-z0-9][a-z0-9._@+-]{0,127}$/.exec(text.trim().toLowerCase())?.[0];
}

/** What the operator does with accounts. */
export class Accounts {
  constructor(private readonly client: Queryable) {}

  async add(text: string, password: string): Promise<User> {
    const name = userName(text);
    if (!name)
      throw invalid(
        `${quoted(text)} cannot name a user. Use letters, digits and . _ @ + -, and begin with a letter or digit.`,
      );
    const { rowCount } = await this.client.query(
      'INSERT INTO almagest.users (name, password_hash) VALUES ($1, $2) ON CONFLICT DO NOTHING',
      [name, await hashPassword(password)],
    );
    if (rowCount === 0) throw new ArchiveError('conflict', `The user ${name} exists already.`);
    return { name, programs: [] };
  }

  async list(): Promise<User[]> {
    return (
      await this.client.query<User>('SELECT name, programs FROM almagest.users ORDER BY name')
    ).rows;
  }

  get(name: string): Promise<User> {
    return this.one(name, 'SELECT name, programs FROM almagest.users WHERE name = $1');
  }

  /** Also ends the user's sessions. API tokens stay. */
  async setPassword(name: string, password: string): Promise<User> {
    return this.one(
      name,
      `WITH ended AS (DELETE FROM almagest.tokens WHERE owner = $1 AND kind = 'session')
       UPDATE almagest.users SET password_hash = $2 WHERE name = $1 RETURNING name, programs`,
      await hashPassword(password),
    );
  }

  grant(name: string, programs: readonly string[]): Promise<User> {
    return this.changePrograms(name, 'UNION', programs);
  }

  async revoke(name: string, programs: readonly string[]): Promise<User> {
    const user = await this.get(name);
    // A typo must not look like success while the access stays.
    const unknown = programs.find((program) => !user.programs.includes(program));
    if (unknown !== undefined)
      throw invalid(`${user.name} is no member of ${quoted(unknown)}. Nothing was revoked.`);
    return this.changePrograms(name, 'EXCEPT', programs);
  }

  /** The user's jobs expire with the account, so a later user of that name finds none. */
  remove(name: string): Promise<User> {
    return this.one(
      name,
      `WITH expired AS (UPDATE almagest.jobs SET phase = 'ABORTED', destroy_at = 'epoch' WHERE owner = $1)
       DELETE FROM almagest.users WHERE name = $1 RETURNING name, programs`,
    );
  }

  private changePrograms(
    name: string,
    operator: 'UNION' | 'EXCEPT',
    programs: readonly string[],
  ): Promise<User> {
    return this.one(
      name,
      `UPDATE almagest.users SET programs = ARRAY(SELECT unnest(programs) ${operator} SELECT unnest($2::text[]) ORDER BY 1)
       WHERE name = $1 RETURNING name, programs`,
      programs,
    );
  }

  private async one(name: string, sql: string, ...values: unknown[]): Promise<User> {
    const [user] = (await this.client.query<User>(sql, [userName(name), ...values])).rows;
    if (!user) throw new ArchiveError('not-found', `There is no user ${quoted(name)}.`);
    return user;
  }
}
