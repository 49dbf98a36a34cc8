import { EntitySchema } from 'typeorm';
import type { User } from './caller';

export interface UserRecord extends User {
  /** Null until the user has set a password. */
  readonly passwordHash: string | null;
  readonly isLocked: boolean;
}

export const UserEntity = new EntitySchema<UserRecord>({
  name: 'users',
  columns: {
    name: { type: 'text', primary: true },
    passwordHash: { name: 'password_hash', type: 'text', nullable: true },
    programs: { type: 'text', array: true },
    piOf: { name: 'pi_of', type: 'text', array: true },
    isOperator: { name: 'is_operator', type: 'bool' },
    isStaff: { name: 'is_staff', type: 'bool' },
    isLocked: { name: 'is_locked', type: 'bool' },
  },
});

/** A session is a token too: one that lives in a cookie, and expires. */
export type TokenKind = 'api' | 'session';

export interface TokenRecord {
  readonly id: string;
  /** Of the secret, which is not stored. */
  readonly hash: string;
  /** The name of its user. */
  readonly owner: string;
  readonly kind: TokenKind;
  readonly label: string;
  readonly createdAt: Date;
  readonly expiresAt: Date | null;
  /** Each job that is made in this session gets a key, which reads it without credentials. */
  readonly givesJobKeys: boolean;
}

export const TokenEntity = new EntitySchema<TokenRecord>({
  name: 'tokens',
  columns: {
    id: { type: 'text', primary: true },
    hash: { type: 'text' },
    owner: { type: 'text' },
    kind: { type: 'text' },
    label: { type: 'text' },
    createdAt: { name: 'created_at', type: 'timestamptz', createDate: true },
    expiresAt: { name: 'expires_at', type: 'timestamptz', nullable: true },
    givesJobKeys: { name: 'gives_job_keys', type: 'bool' },
  },
});

/** Leaves the hash behind, so that it cannot reach a response or a log. */
export function toUser({ name, programs, piOf, isOperator, isStaff }: User): User {
  return { name, programs, piOf, isOperator, isStaff };
}
