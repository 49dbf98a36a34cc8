import type { Repository } from 'typeorm';
import type { Database } from '../database/database';
import type { Queryable } from '../database/queryable';
import { ArchiveError, invalid, quoted } from '../errors';
import type { User } from './caller';
import { toUser, UserEntity, type UserRecord } from './entities';
import { hashPassword } from './passwords';
import { giveRoles, takeRoles, type Role } from './roles';

export const NAME_RULE = 'Use letters, digits and . _ @ + -, and begin with a letter or digit.';

/** Names ignore letter case. Undefined if the text cannot be one. */
export function userName(text: string): string | undefined {
  return /^[a-z0-9][a-z0-9._@+-]{0,127}$/.exec(text.trim().toLowerCase())?.[0];
}

/** Also ends the user's sessions and password link. API tokens stay. It needs a transaction. */
export async function storePassword(client: Queryable, name: string, hash: string): Promise<void> {
  await client.query('DELETE FROM almagest.password_links WHERE owner = $1', [name]);
  await client.query('UPDATE almagest.users SET password_hash = $2 WHERE name = $1', [name, hash]);
  await endSessions(client, name);
}

async function endSessions(client: Queryable, name: string): Promise<void> {
  await client.query("DELETE FROM almagest.tokens WHERE owner = $1 AND kind = 'session'", [name]);
}

export interface ListedUser extends User {
  readonly hasPassword: boolean;
  readonly isLocked: boolean;
}

/** What the operator does with accounts. */
export class Accounts {
  private readonly users: Repository<UserRecord>;

  constructor(private readonly database: Database) {
    this.users = database.orm.getRepository(UserEntity);
  }

  /** Without a password, the user cannot sign in before setting one through a link. */
  async add(text: string, password: string | undefined): Promise<User> {
    const name = userName(text);
    if (!name) throw invalid(`${quoted(text)} cannot name a user. ${NAME_RULE}`);
    const user = { name, programs: [], piOf: [], isOperator: false, isStaff: false };
    const passwordHash = password === undefined ? null : await hashPassword(password);
    const inserted = await this.users
      .createQueryBuilder()
      .insert()
      .values({ ...user, passwordHash, isLocked: false })
      .orIgnore()
      .returning('name')
      .execute();
    if ((inserted.raw as unknown[]).length === 0)
      throw new ArchiveError('conflict', `The user ${name} exists already.`);
    return user;
  }

  async list(): Promise<ListedUser[]> {
    const users = await this.users.find({ order: { name: 'ASC' } });
    return users.map((user) => ({
      ...toUser(user),
      hasPassword: user.passwordHash !== null,
      isLocked: user.isLocked,
    }));
  }

  async get(text: string): Promise<User> {
    const name = userName(text);
    const user = name && (await this.users.findOneBy({ name }));
    if (!user) throw new ArchiveError('not-found', `There is no user ${quoted(text)}.`);
    return toUser(user);
  }

  async setPassword(name: string, password: string): Promise<User> {
    const hash = await hashPassword(password);
    const user = await this.get(name);
    await this.database.transaction((client) => storePassword(client, user.name, hash));
    return user;
  }

  async grant(name: string, programs: readonly string[], role: Role = 'member'): Promise<User> {
    const { name: owner } = await this.get(name);
    const grants = programs.map((program) => ({ owner, program, role }));
    await giveRoles(this.database.pool, grants);
    return this.get(owner);
  }

  /** Taking the role of PI leaves the user a member. */
  async revoke(name: string, programs: readonly string[], role: Role = 'member'): Promise<User> {
    const { name: owner, ...user } = await this.get(name);
    const [held, title] = role === 'pi' ? [user.piOf, 'PI'] : [user.programs, 'member'];
    // A typo must not look like success while the access stays.
    const unknown = programs.find((program) => !held.includes(program));
    if (unknown !== undefined)
      throw invalid(`${owner} is no ${title} of ${quoted(unknown)}. Nothing was revoked.`);
    const grants = programs.map((program) => ({ owner, program, role }));
    await takeRoles(this.database.pool, grants, null);
    return this.get(owner);
  }

  async setOperator(name: string, isOperator: boolean): Promise<User> {
    const user = await this.get(name);
    if (!isOperator && !user.isOperator)
      throw invalid(`${user.name} is no operator. Nothing was revoked.`);
    await this.users.update({ name: user.name }, { isOperator });
    return { ...user, isOperator };
  }

  async setStaff(name: string, isStaff: boolean): Promise<User> {
    const user = await this.get(name);
    if (!isStaff && !user.isStaff)
      throw invalid(`${user.name} is not on the staff. Nothing was revoked.`);
    await this.users.update({ name: user.name }, { isStaff });
    return { ...user, isStaff };
  }

  isLocked({ name }: User): Promise<boolean> {
    return this.users.existsBy({ name, isLocked: true });
  }

  /** A lock ends the user's sessions. The password and the API tokens work again after it. */
  async setLocked(name: string, isLocked: boolean): Promise<User> {
    const user = await this.get(name);
    if (!isLocked && !(await this.isLocked(user)))
      throw invalid(`${user.name} is not locked. Nothing was changed.`);
    await this.users.update({ name: user.name }, { isLocked });
    if (isLocked) await endSessions(this.database.pool, user.name);
    return user;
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
}
