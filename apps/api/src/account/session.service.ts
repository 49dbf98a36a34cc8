import {
  Accounts,
  ArchiveError,
  PasswordCheck,
  SESSION_SECONDS,
  Tokens,
  type Config,
  type User,
} from '@almagest/archive';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { SESSION_COOKIE } from '../access/authentication';
import { CONFIG } from '../archive.module';
import { readCookie, setCookie } from '../http/cookies';
import type { Credentials } from './credentials';

/**
 * Python does not send a cookie that has expired, so a script would go on with public rows only, and no
 * word of it. A cookie that outlives its session is refused with the cause.
 */
const SCRIPT_COOKIE_SECONDS = 10 * 365 * 86_400;

/** Begins and ends the sessions that a cookie carries. */
@Injectable()
export class SessionService {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly accounts: Accounts,
    private readonly passwords: PasswordCheck,
    private readonly tokens: Tokens,
  ) {}

  async signIn(reply: FastifyReply, { name, password }: Credentials): Promise<User> {
    const user = await this.passwords.signIn(name, password, reply.request.ip);
    await this.endCurrentSession(reply.request);
    await this.begin(reply, user);
    return user;
  }

  /** For PyKOA, which keeps the cookie in a file, and follows its jobs without it. */
  async signInScript(reply: FastifyReply, { name, password }: Credentials): Promise<User> {
    const user = await this.passwords.signIn(name, password, reply.request.ip);
    const session = await this.tokens.beginSession(user, { givesJobKeys: true });
    setCookie(reply, this.config, SESSION_COOKIE, session, SCRIPT_COOKIE_SECONDS);
    return user;
  }

  /** All the user's sessions end, and a caller who came with one gets another. */
  async changePassword(reply: FastifyReply, old: Credentials, password: string): Promise<void> {
    const { request } = reply;
    await this.passwords.signIn(old.name, old.password, request.ip).catch((error: unknown) => {
      // A 401 would tell the client that its session has ended.
      const isWrong = error instanceof ArchiveError && error.kind === 'unauthorized';
      throw isWrong ? new ArchiveError('forbidden', 'The current password is wrong.') : error;
    });
    const user = await this.accounts.setPassword(old.name, password);
    if (!request.headers.authorization) await this.begin(reply, user);
  }

  async signOut(reply: FastifyReply): Promise<void> {
    await this.endCurrentSession(reply.request);
    setCookie(reply, this.config, SESSION_COOKIE, '', 0);
  }

  private async begin(reply: FastifyReply, user: User): Promise<void> {
    const session = await this.tokens.beginSession(user);
    setCookie(reply, this.config, SESSION_COOKIE, session, SESSION_SECONDS);
  }

  private async endCurrentSession(request: FastifyRequest): Promise<void> {
    const session = readCookie(request, SESSION_COOKIE);
    if (session) await this.tokens.endSession(session);
  }
}
