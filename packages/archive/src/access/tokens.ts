import { createHash, randomBytes } from 'node:crypto';
import { Raw, type Repository } from 'typeorm';
import type { Database } from '../database/database';
import { ArchiveError, invalid, quoted } from '../errors';
import type { User } from './caller';
import {
  TokenEntity,
  toUser,
  UserEntity,
  type TokenKind,
  type TokenRecord,
  type UserRecord,
} from './entities';

export const SESSION_SECONDS = 14 * 86_400;
const MAX_API_TOKENS = 100;
const MAX_LABEL_LENGTH = 100;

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
export function digest(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

export class Tokens {
  private readonly tokens: Repository<TokenRecord>;
  private readonly users: Repository<UserRecord>;

  constructor({ orm }: Database) {
    this.tokens = orm.getRepository(TokenEntity);
    this.users = orm.getRepository(UserEntity);
  }

  async create(user: User, label: string): Promise<NewToken> {
    if (label.length > MAX_LABEL_LENGTH || /\p{Cc}/u.test(label))
      throw invalid(`A token's label is one line of at most ${MAX_LABEL_LENGTH} characters.`);
    if ((await this.list(user)).length >= MAX_API_TOKENS)
      throw invalid(`A user can have at most ${MAX_API_TOKENS} tokens. Revoke one first.`);
    return this.insert(user, { kind: 'api', label, expiresAt: null, givesJobKeys: false });
  }

  async list({ name }: User): Promise<Token[]> {
    const tokens = await this.tokens.find({
      where: { owner: name, kind: 'api' },
      order: { createdAt: 'ASC' },
    });
    return tokens.map(({ id, label, createdAt }) => ({ id, label, createdAt }));
  }

  async revoke(user: User, id: string): Promise<void> {
    if (!(await this.list(user)).some((token) => token.id === id))
      throw new ArchiveError('not-found', `${user.name} has no token ${quoted(id)}.`);
    await this.tokens.delete({ id });
  }

  async beginSession(user: User, { givesJobKeys = false } = {}): Promise<string> {
    await this.tokens.delete({ expiresAt: Raw((column) => `${column} < now()`) });
    const expiresAt = new Date(Date.now() + 1000 * SESSION_SECONDS);
    return (await this.insert(user, { kind: 'session', label: '', expiresAt, givesJobKeys }))
      .secret;
  }

  async endSession(secret: string): Promise<void> {
    await this.tokens.delete({ hash: digest(secret), kind: 'session' });
  }

  async holderOf(secret: string, kind: TokenKind): Promise<User | undefined> {
    const user = await this.users
      .createQueryBuilder('user')
      .innerJoin(TokenEntity.options.name, 'token', 'token.owner = user.name')
      .where('token.hash = :hash AND token.kind = :kind', { hash: digest(secret), kind })
      .andWhere('coalesce(token.expiresAt > now(), true) AND NOT user.isLocked')
      .getOne();
    return user ? toUser(user) : undefined;
  }

  private async insert(
    { name }: User,
    token: Pick<TokenRecord, 'kind' | 'label' | 'expiresAt' | 'givesJobKeys'>,
  ): Promise<NewToken> {
    // The prefix lets secret scanners recognise a token that was published by mistake.
    const [id, secret] = [
      randomBytes(6).toString('hex'),
      `almagest_${randomBytes(32).toString('hex')}`,
    ];
    await this.tokens.insert({ id, hash: digest(secret), owner: name, ...token });
    return { id, secret };
  }
}
