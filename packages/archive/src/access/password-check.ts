import { createHmac, randomBytes } from 'node:crypto';
import type { Repository } from 'typeorm';
import type { Database } from '../database/database';
import { ArchiveError } from '../errors';
import { userName } from './accounts';
import type { User } from './caller';
import { toUser, UserEntity, type UserRecord } from './entities';
import { LoginThrottle, type Attempt } from './login-throttle';
import { networkOf } from './network';
import { matchesHash } from './passwords';

const MAX_REMEMBERED = 10_000;

/** Checks passwords. HTTP Basic sends one with every request, so a right one is hashed only once. */
export class PasswordCheck {
  private readonly throttle: LoginThrottle;
  private readonly users: Repository<UserRecord>;
  private readonly key = randomBytes(32);
  /** The stored hash that a name and password matched. The key is a digest, so no password is kept. */
  private readonly matched = new Map<string, Promise<string | undefined>>();

  constructor({ orm, pool }: Database) {
    this.throttle = new LoginThrottle(pool);
    this.users = orm.getRepository(UserEntity);
  }

  async signIn(text: string, password: string, address: string): Promise<User> {
    const attempt = { name: userName(text) ?? '', address: networkOf(address) };
    const digest = createHmac('sha256', this.key)
      .update(`${attempt.name}:${password}`)
      .digest('hex');
    const known = this.matched.get(digest);
    const hash = await (known ?? this.remember(digest, this.verify(attempt, password)));
    // Otherwise a throttled caller could go on guessing, and know the right guess by its success.
    if (known) await this.throttle.check(attempt);

    const user = hash === undefined ? null : await this.users.findOneBy({ name: attempt.name });
    if (user && user.passwordHash === hash) {
      // Only who knows the password learns of a lock.
      if (!user.isLocked) return toUser(user);
      throw new ArchiveError('unauthorized', "This account is locked. Ask the archive's operator.");
    }
    this.matched.delete(digest);
    // The stored hash has changed since it matched. The new password may be the same, so check again.
    if (user) return this.signIn(text, password, address);
    throw new ArchiveError('unauthorized', 'The user name or the password is wrong.');
  }

  private remember(digest: string, hash: Promise<string | undefined>): Promise<string | undefined> {
    if (this.matched.size >= MAX_REMEMBERED) this.matched.clear();
    this.matched.set(digest, hash);
    hash.catch(() => this.matched.delete(digest));
    return hash;
  }

  private async verify(attempt: Attempt, password: string): Promise<string | undefined> {
    await this.throttle.charge(attempt);
    const hash = (await this.users.findOneBy({ name: attempt.name }))?.passwordHash ?? undefined;
    if (!(await matchesHash(password, hash))) return undefined;
    await this.throttle.refund(attempt);
    return hash;
  }
}
