import { Controller, Get, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { SessionService } from '../account/session.service';
import type { RequestParameters } from '../http/parameters';
import { Sent } from '../http/route-arguments';
import { readKoaCredentials } from './credentials';
import { sendJson } from './replies';

@Controller('cgi-bin')
export class KoaLoginController {
  constructor(private readonly sessions: SessionService) {}

  @Get('KoaAPI/nph-koaLogin')
  @Allow('unidentified-scripts')
  async login(@Sent() parameters: RequestParameters, @Res() reply: FastifyReply): Promise<void> {
    const { name } = await this.sessions.signInScript(reply, readKoaCredentials(parameters));
    await sendJson(reply, { status: 'ok', msg: `Signed in as ${name}.` });
  }
}
