import { PasswordCheck, SESSION_SECONDS, Tokens, type Config, type User } from '@almagest/archive';
import { Controller, HttpCode, Inject, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Allow } from '../access/allow';
import { readCookie, setCookie } from '../http/cookies';
import { RequestParameters, required } from '../http/parameters';
import { CONFIG } from '../archive.module';
import { SESSION_COOKIE } from '../access/authentication';

/** TapPlus looks for these below the service's address or beside it, depending on that address. */
@Controller(['', 'tap'])
export class LoginController {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly passwords: PasswordCheck,
    private readonly tokens: Tokens,
  ) {}

  @Post('login')
  @Allow('unidentified-same-origin')
  @HttpCode(200)
  async login(
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<User> {
    // Only from the body, since URLs end up in logs.
    const form = new RequestParameters({ url: '', body: request.body });
    const user = await this.passwords.signIn(
      required(form.get('username'), 'username'),
      required(form.get('password'), 'password'),
      request.ip,
    );
    await this.endSession(request);
    setCookie(
      reply,
      this.config,
      SESSION_COOKIE,
      await this.tokens.beginSession(user),
      SESSION_SECONDS,
    );
    return user;
  }

  @Post('logout')
  @Allow('unidentified-same-origin')
  @HttpCode(200)
  async logout(
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<void> {
    await this.endSession(request);
    setCookie(reply, this.config, SESSION_COOKIE, '', 0);
  }

  private async endSession(request: FastifyRequest): Promise<void> {
    const session = readCookie(request, SESSION_COOKIE);
    if (session) await this.tokens.endSession(session);
  }
}
