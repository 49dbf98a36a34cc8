import { createHmac, randomBytes } from 'node:crypto';
import type { Queryable } from '../database/queryable';
import { ArchiveError } from '../errors';
import { userName } from './accounts';
import type { User } from './caller';
import { LoginThrottle, type Attempt } from './login-throttle';
import { networkOf } from './network';
import { matchesHash } from './passwords';

const MAX_REMEMBERED = 10_000;

interface Account extends User {
  readonly hash: string;
}

/** Checks passwords. HTTP Basic sends one with every request, so a right one is hashed only once. */
export class PasswordCheck {
  private readonly throttle: LoginThrottle;
  private readonly key = randomBytes(32);
  /** By a keyed digest of name and password: the stored hash that they matched. */
  private readonly matched = new Map<string, Promise<string | undefined>>();

  constructor(private readonly client: Queryable) {
    this.throttle = new LoginThrottle(client);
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

    const account = hash === undefined ? undefined : await this.find(attempt.name);
    if (account && account.hash === hash) return { name: account.name, programs: account.programs };
    this.matched.delete(digest);
    // The password was set anew, perhaps to the same one.
    if (account) return this.signIn(text, password, address);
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
    const hash = (await this.find(attempt.name))?.hash;
    if (!(await matchesHash(password, hash))) return undefined;
    await this.throttle.refund(attempt);
    return hash;
  }

  private async find(name: string): Promise<Account | undefined> {
    const { rows } = await this.client.query<Account>(
      'SELECT name, programs, password_hash AS hash FROM almagest.users WHERE name = $1',
      [name],
    );
    return rows[0];
  }
}
