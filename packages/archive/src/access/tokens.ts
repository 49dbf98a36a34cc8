import { createHash, randomBytes } from 'node:crypto';
import type { Queryable } from '../database/queryable';
import { ArchiveError, invalid, quoted } from '../errors';
import type { User } from './caller';

export const SESSION_SECONDS = 14 * 86_400;
const MAX_API_TOKENS = 100;
const MAX_LABEL_LENGTH = 100;

/** A session is a token too: one that lives in a cookie, and expires. */
type Kind = 'api' | 'session';

export interface Token {
  readonly id: string;
  readonly label: string;
  readonly createdAt: Date;
}

/** The secret is shown once. Only its hash is kept. */
export interface NewToken {
  readonly id: string;
  readonly secret: string;
}

/** A secret has 256 random bits, so a fast hash is enough. */
function digest(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

export class Tokens {
  constructor(private readonly client: Queryable) {}

  async create(user: User, label: string): Promise<NewToken> {
    if (label.length > MAX_LABEL_LENGTH || /\p{Cc}/u.test(label))
      throw invalid(`A token's label is one line of at most ${MAX_LABEL_LENGTH} characters.`);
    if ((await this.list(user)).length >= MAX_API_TOKENS)
      throw invalid(`A user can have at most ${MAX_API_TOKENS} tokens. Revoke one first.`);
    return this.insert(user, 'api', label, null);
  }

  async list({ name }: User): Promise<Token[]> {
    const { rows } = await this.client.query<Token>(
      `SELECT id, label, created_at AS "createdAt" FROM almagest.tokens WHERE owner = $1 AND kind = 'api' ORDER BY created_at`,
      [name],
    );
    return rows;
  }

  async revoke(user: User, id: string): Promise<void> {
    if (!(await this.list(user)).some((token) => token.id === id))
      throw new ArchiveError('not-found', `${user.name} has no token ${quoted(id)}.`);
    await this.client.query('DELETE FROM almagest.tokens WHERE id = $1', [id]);
  }

  async beginSession(user: User): Promise<string> {
    await this.client.query('DELETE FROM almagest.tokens WHERE expires_at < now()');
    return (await this.insert(user, 'session', '', new Date(Date.now() + 1000 * SESSION_SECONDS)))
      .secret;
  }

  async endSession(secret: string): Promise<void> {
    await this.client.query("DELETE FROM almagest.tokens WHERE hash = $1 AND kind = 'session'", [
      digest(secret),
    ]);
  }

  async holderOf(secret: string, kind: Kind): Promise<User | undefined> {
    const { rows } = await this.client.query<User>(
      `SELECT name, programs FROM almagest.tokens JOIN almagest.users ON name = owner
       WHERE hash = $1 AND kind = $2 AND coalesce(expires_at > now(), true)`,
      [digest(secret), kind],
    );
    return rows[0];
  }

  private async insert(
    { name }: User,
    kind: Kind,
    label: string,
    expiresAt: Date | null,
  ): Promise<NewToken> {
    // The prefix lets secret scanners recognise a token that was published by mistake.
    const [id, secret] = [
      randomBytes(6).toString('hex'),
      `almagest_${randomBytes(32).toString('hex')}`,
    ];
    await this.client.query(
      'INSERT INTO almagest.tokens (id, hash, owner, kind, label, expires_at) VALUES ($1, $2, $3, $4, $5, $6)',
      [id, digest(secret), name, kind, label, expiresAt],
    );
    return { id, secret };
  }
}
