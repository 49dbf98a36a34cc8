import { PasswordLinks, type PasswordLink, type User } from '@almagest/archive';
import { Body, Controller, HttpCode, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { SignedInUser } from '../access/caller';
import { bodyField } from './credentials';
import { SessionService } from './session.service';

@Controller('api/password')
export class PasswordController {
  constructor(
    private readonly sessions: SessionService,
    private readonly links: PasswordLinks,
  ) {}

  @Post()
  @Allow('users-without-token')
  @HttpCode(204)
  change(
    @SignedInUser() { name }: User,
    @Body() body: unknown,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<void> {
    const old = { name, password: bodyField(body, 'old_password') };
    return this.sessions.changePassword(reply, old, bodyField(body, 'new_password'));
  }

  /** Tells whose link it is. It is a POST, so that the secret is in no URL. */
  @Post('link')
  @Allow('anyone')
  @HttpCode(200)
  link(@Body() body: unknown): Promise<PasswordLink> {
    return this.links.get(bodyField(body, 'secret'));
  }

  @Post('reset')
  @Allow('anyone')
  @HttpCode(204)
  async reset(@Body() body: unknown): Promise<void> {
    await this.links.use(bodyField(body, 'secret'), bodyField(body, 'new_password'));
  }
}
