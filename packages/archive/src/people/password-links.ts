import { randomBytes } from 'node:crypto';
import { storePassword } from '../access/accounts';
import { LoginThrottle } from '../access/login-throttle';
import { hashPassword } from '../access/passwords';
import { digest } from '../access/tokens';
import type { Database } from '../database/database';
import { ArchiveError } from '../errors';

export interface PasswordLink {
  /** The user whose password it sets. */
  readonly name: string;
  readonly expiresAt: Date;
}

/** The secret is shown once. Only its hash is kept. */
export interface NewPasswordLink extends PasswordLink {
  readonly secret: string;
}

const LINK = 'owner AS name, expires_at AS "expiresAt"';
const IS_VALID = 'expires_at > now()';

/** One-time secrets with which users set their own passwords. A user has at most one. */
export class PasswordLinks {
  constructor(private readonly database: Database) {}

  /** Each replaces its user's earlier link. A password that is set works until the link is used. */
  async create(names: readonly string[], days: number): Promise<NewPasswordLink[]> {
    const expiresAt = new Date(Date.now() + days * 86_400_000);
    const links = names.map((name) => ({
      name,
      expiresAt,
      secret: randomBytes(32).toString('hex'),
    }));
    await this.database.pool.query(
      `INSERT INTO almagest.password_links SELECT unnest($1::text[]), unnest($2::text[]), $3
       ON CONFLICT (owner) DO UPDATE SET hash = excluded.hash, expires_at = excluded.expires_at`,
      [names, links.map(({ secret }) => digest(secret)), expiresAt],
    );
    return links;
  }

  /** For those of the users who have neither a password nor a link, so that links already sent stay valid. */
  async createMissing(names: readonly string[], days: number): Promise<NewPasswordLink[]> {
    const { rows } = await this.database.pool.query<{ name: string }>(
      `SELECT name FROM almagest.users WHERE name = ANY ($1) AND password_hash IS NULL
         AND NOT EXISTS (SELECT FROM almagest.password_links WHERE owner = name AND ${IS_VALID})
       ORDER BY name`,
      [names],
    );
    const lacking = rows.map(({ name }) => name);
    return this.create(lacking, days);
  }

  /** Those that can still be used. */
  async list(): Promise<PasswordLink[]> {
    const sql = `SELECT ${LINK} FROM almagest.password_links WHERE ${IS_VALID}`;
    return (await this.database.pool.query<PasswordLink>(sql)).rows;
  }

  /** Does not use the link up. */
  async get(secret: string): Promise<PasswordLink> {
    const { rows } = await this.database.pool.query<PasswordLink>(
      `SELECT ${LINK} FROM almagest.password_links WHERE hash = $1 AND ${IS_VALID}`,
      [digest(secret)],
    );
    return rows[0] ?? refuse();
  }

  /** Sets the password. One that is refused leaves the link valid. */
  async use(secret: string, password: string): Promise<PasswordLink> {
    // A password is slow to hash, which nobody without a link may make us do.
    const link = await this.get(secret);
    const hash = await hashPassword(password);
    await this.database.transaction(async (client) => {
      // Of two requests with one link, only one deletes it.
      const { rowCount } = await client.query(
        'DELETE FROM almagest.password_links WHERE hash = $1',
        [digest(secret)],
      );
      if (rowCount !== 1) refuse();
      await storePassword(client, link.name, hash);
      // Whoever needs a link has often just tried too many wrong passwords.
      await new LoginThrottle(client).forget(link.name);
    });
    return link;
  }
}

function refuse(): never {
  throw new ArchiveError(
    'not-found',
    "This link has been used, has expired or is incomplete. Ask the archive's operator for a new one.",
  );
}
