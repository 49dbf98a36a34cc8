import type { User } from '@almagest/archive';
import { Body, Controller, HttpCode, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { readCredentials } from './credentials';
import { SessionService } from './session.service';

/** astroquery's TapPlus calls /tap/login or /login, depending on how its address was written. */
@Controller(['', 'tap'])
export class LoginController {
  constructor(private readonly sessions: SessionService) {}

  @Post('login')
  @Allow('unidentified-same-origin')
  @HttpCode(200)
  login(@Body() body: unknown, @Res({ passthrough: true }) reply: FastifyReply): Promise<User> {
    return this.sessions.signIn(reply, readCredentials(body));
  }

  @Post('logout')
  @Allow('unidentified-same-origin')
  @HttpCode(200)
  logout(@Res({ passthrough: true }) reply: FastifyReply): Promise<void> {
    return this.sessions.signOut(reply);
  }
}
