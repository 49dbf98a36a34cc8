import { Tokens, type Caller, type NewToken, type Token, type User } from '@almagest/archive';
import { Controller, Delete, Get, HttpCode, Param, Post } from '@nestjs/common';
import { Allow } from '../access/allow';
import { SignedInUser, Who } from '../access/caller';
import type { RequestParameters } from '../http/parameters';
import { Sent } from '../http/route-arguments';

@Controller('api')
export class AccountController {
  constructor(private readonly tokens: Tokens) {}

  @Get('user')
  @Allow('anyone')
  user(@Who() { user }: Caller): { user: User | null } {
    return { user: user ?? null };
  }

  @Get('tokens')
  @Allow('users')
  list(@SignedInUser() user: User): Promise<Token[]> {
    return this.tokens.list(user);
  }

  /** If a token could make others, revoking a stolen one would not lock the thief out. */
  @Post('tokens')
  @Allow('users-without-token')
  create(@SignedInUser() user: User, @Sent() parameters: RequestParameters): Promise<NewToken> {
    return this.tokens.create(user, parameters.get('label')?.trim() ?? '');
  }

  @Delete('tokens/:id')
  @Allow('users')
  @HttpCode(204)
  revoke(@SignedInUser() user: User, @Param('id') id: string): Promise<void> {
    return this.tokens.revoke(user, id);
  }
}
