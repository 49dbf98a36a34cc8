import { Teams, type User } from '@almagest/archive';
import type { Team } from '@almagest/portal/contract/people';
import { Controller, Delete, Get, HttpCode, Post } from '@nestjs/common';
import { Allow } from '../access/allow';
import { SignedInUser } from '../access/caller';
import { required, type RequestParameters } from '../http/parameters';
import { Sent } from '../http/route-arguments';

/** A token changes no members: one that a thief had added would outlast its revoking. */
@Controller('api/members')
export class MembersController {
  constructor(private readonly teams: Teams) {}

  @Get()
  @Allow('users')
  list(@SignedInUser() pi: User): Promise<Team[]> {
    return this.teams.ledBy(pi);
  }

  @Post()
  @Allow('users-without-token')
  @HttpCode(204)
  add(@SignedInUser() pi: User, @Sent() parameters: RequestParameters): Promise<void> {
    return this.teams.add(pi, ...readMembership(parameters));
  }

  @Delete()
  @Allow('users-without-token')
  @HttpCode(204)
  remove(@SignedInUser() pi: User, @Sent() parameters: RequestParameters): Promise<void> {
    return this.teams.remove(pi, ...readMembership(parameters));
  }
}

/** They are parameters and no parts of the path, since a program's name may have a slash. */
function readMembership(parameters: RequestParameters): [program: string, user: string] {
  return [required(parameters.get('program'), 'program'), required(parameters.get('user'), 'user')];
}
