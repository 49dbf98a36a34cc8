import 'reflect-metadata';
import { ArchiveError, type Archive } from '@almagest/archive';
import { Controller, Get, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyReply } from 'fastify';
import { ArchiveModule } from '../archive.module';
import { acceptCookies } from '../http/cookies';
import { GetOrPost } from '../http/get-or-post';
import { AccessGuard } from './access.guard';
import { AccessModule } from './access.module';
import { Allow } from './allow';
import { identifyCallers } from './authentication';

const OBSERVER = { name: 'observer', programs: [] };

/** Knows one secret, as a token and as a session. */
const archive = {
  config: {},
  rateLimit: { admit: () => undefined },
  tokens: { holderOf: async (secret: string) => (secret === 'right' ? OBSERVER : undefined) },
} as unknown as Archive;

@Controller()
class DeclaredController {
  @Get('anyone')
  @Allow('anyone')
  anyone() {
    return this.answer();
  }

  @GetOrPost('users')
  @Allow('users')
  users() {
    return this.answer();
  }

  @Get('users-without-token')
  @Allow('users-without-token')
  usersWithoutToken() {
    return this.answer();
  }

  @Get('unidentified')
  @Allow('unidentified')
  unidentified() {
    return this.answer();
  }

  @Get('unidentified-same-origin')
  @Allow('unidentified-same-origin')
  sameOrigin() {
    return this.answer();
  }

  /** Not a route, so it needs no declaration. */
  answer() {
    return 'in';
  }
}

@Controller()
class ForgetfulController {
  @Get('forgotten')
  forgotten() {
    return 'in';
  }
}

/** An application that takes injected requests, and answers a refusal with its kind. */
async function start(controller: Type) {
  const adapter = new FastifyAdapter();
  const app = await NestFactory.create<NestFastifyApplication>(
    {
      module: ArchiveModule,
      imports: [AccessModule, ArchiveModule.providing(archive)],
      controllers: [controller],
    },
    adapter,
    { logger: false, abortOnError: false },
  );
  acceptCookies(adapter.getInstance());
  identifyCallers(adapter.getInstance(), archive);
  app.useGlobalFilters({
    catch: (error, host) =>
      host
        .switchToHttp()
        .getResponse<FastifyReply>()
        .send(error instanceof ArchiveError ? error.kind : String(error)),
  });
  return app.init();
}

describe('a declared route', () => {
  const CALLERS = [
    {},
    { authorization: 'Bearer wrong' },
    { authorization: 'Bearer right' },
    { cookie: 'JSESSIONID=right' },
    { cookie: 'JSESSIONID=right', origin: 'https://elsewhere.example' },
  ];
  let app: NestFastifyApplication;
  beforeAll(async () => (app = await start(DeclaredController)));
  afterAll(() => app.close());

  // The columns: anonymous, a wrong token, a token, a session, a session used by another site.
  it.each([
    ['anyone', 'in unauthorized in in forbidden'],
    ['users', 'unauthorized unauthorized in in forbidden'],
    ['users-without-token', 'unauthorized unauthorized forbidden in forbidden'],
    ['unidentified', 'in in in in in'],
    ['unidentified-same-origin', 'in in in in forbidden'],
  ])('for %s answers: %s', async (audience, expected) => {
    const answers = await Promise.all(
      CALLERS.map((headers) => app.inject({ url: `/${audience}`, headers })),
    );
    expect(answers.map(({ body }) => body).join(' ')).toBe(expected);
  });
});

describe('a route that does not say who may call it', () => {
  it('stops the start, and is named', async () => {
    await expect(start(ForgetfulController)).rejects.toThrow(
      'Say with @Allow who may call ForgetfulController.forgotten.',
    );
  });

  it('is refused by the guard as well', () => {
    const context = new ExecutionContextHost(
      [{}],
      ForgetfulController,
      ForgetfulController.prototype.forgotten,
    );
    expect(new AccessGuard(archive.config).canActivate(context)).toBe(false);
  });
});
