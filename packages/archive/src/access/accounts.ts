import type { Repository } from 'typeorm';
import type { Database } from '../database/database';
import { ArchiveError, invalid, quoted } from '../errors';
import type { User } from './caller';
import { TokenEntity, toUser, UserEntity, type UserRecord } from './entities';
import { hashPassword } from './passwords';

/** Names ignore letter case. Undefined if the text cannot be one. */
export function userName(text: string): string | undefined {
  return /^[a-z0-9][a-z0-9._@+-]{0,127}$/.exec(text.trim().toLowerCase())?.[0];
}

/** What the operator does with accounts. */
export class Accounts {
  private readonly users: Repository<UserRecord>;

  constructor({ orm }: Database) {
    this.users = orm.getRepository(UserEntity);
  }

  async add(text: string, password: string): Promise<User> {
    const name = userName(text);
    if (!name)
      throw invalid(
        `${quoted(text)} cannot name a user. Use letters, digits and . _ @ + -, and begin with a letter or digit.`,
      );
    const user = { name, programs: [] };
    const inserted = await this.users
      .createQueryBuilder()
      .insert()
      .values({ ...user, passwordHash: await hashPassword(password) })
      .orIgnore()
      .returning('name')
      .execute();
    if ((inserted.raw as unknown[]).length === 0)
      throw new ArchiveError('conflict', `The user ${name} exists already.`);
    return user;
  }

  async list(): Promise<User[]> {
    return (await this.users.find({ order: { name: 'ASC' } })).map(toUser);
  }

  async get(text: string): Promise<User> {
    const name = userName(text);
    const user = name && (await this.users.findOneBy({ name }));
    if (!user) throw new ArchiveError('not-found', `There is no user ${quoted(text)}.`);
    return toUser(user);
  }

  /** Also ends the user's sessions. API tokens stay. */
  async setPassword(name: string, password: string): Promise<User> {
    const passwordHash = await hashPassword(password);
    const user = await this.get(name);
    await this.users.manager.transaction(async (manager) => {
      await manager.update(UserEntity, { name: user.name }, { passwordHash });
      await manager.delete(TokenEntity, { owner: user.name, kind: 'session' });
    });
    return user;
  }

  async grant(name: string, programs: readonly string[]): Promise<User> {
    return this.changePrograms(await this.get(name), 'UNION', programs);
  }

  async revoke(name: string, programs: readonly string[]): Promise<User> {
    const user = await this.get(name);
    // A typo must not look like success while the access stays.
    const unknown = programs.find((program) => !user.programs.includes(program));
    if (unknown !== undefined)
      throw invalid(`${user.name} is no member of ${quoted(unknown)}. Nothing was revoked.`);
    return this.changePrograms(user, 'EXCEPT', programs);
  }

  /** The user's tokens go too. The jobs expire at once, so a later user of that name finds none. */
  async remove(name: string): Promise<User> {
    const user = await this.get(name);
    await this.users.manager.transaction(async (manager) => {
      await manager.query(
        "UPDATE almagest.jobs SET phase = 'ABORTED', destroy_at = 'epoch' WHERE owner = $1",
        [user.name],
      );
      await manager.delete(UserEntity, { name: user.name });
    });
    return user;
  }

  /** PostgreSQL works out the new list, so that two changes at the same moment both count. */
  private async changePrograms(
    { name }: User,
    operator: 'UNION' | 'EXCEPT',
    programs: readonly string[],
  ): Promise<User> {
    await this.users
      .createQueryBuilder()
      .update()
      .set({
        programs: () =>
          `ARRAY(SELECT unnest(programs) ${operator} SELECT unnest(CAST(:changed AS text[])) ORDER BY 1)`,
      })
      .where({ name })
      .setParameter('changed', programs)
      .execute();
    return this.get(name);
  }
}
