import {
  ArchiveError,
  Tokens,
  type Caller,
  type NewToken,
  type Token,
  type User,
} from '@almagest/archive';
import { Controller, Delete, Get, HttpCode, Param, Post, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { RequestParameters } from '../http/parameters';
import { usesToken, Who } from '../access/authentication';

@Controller('api')
export class AccountController {
  constructor(private readonly tokens: Tokens) {}

  @Get('user')
  user(@Who() { user }: Caller): { user: User | null } {
    return { user: user ?? null };
  }

  @Get('tokens')
  list(@Who() caller: Caller): Promise<Token[]> {
    return this.tokens.list(signedIn(caller));
  }

  @Post('tokens')
  create(@Who() caller: Caller, @Req() request: FastifyRequest): Promise<NewToken> {
    // Otherwise revoking a stolen token would not be enough.
    if (usesToken(request))
      throw new ArchiveError('forbidden', 'A token cannot make another. Use your password.');
    return this.tokens.create(
      signedIn(caller),
      new RequestParameters(request).get('label')?.trim() ?? '',
    );
  }

  @Delete('tokens/:id')
  @HttpCode(204)
  revoke(@Who() caller: Caller, @Param('id') id: string): Promise<void> {
    return this.tokens.revoke(signedIn(caller), id);
  }
}

function signedIn({ user }: Caller): User {
  if (!user) throw new ArchiveError('unauthorized', 'Sign in first.');
  return user;
}
