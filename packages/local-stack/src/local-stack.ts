import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { hasApt } from './debian-packages';
import { hasDocker, startPostgresInDocker, startRedisInDocker, VOLUME_FILE } from './docker';
import { Instance } from './instance';
import { startPostgres, unpackPostgres } from './postgres';
import { startRedis, unpackRedis } from './redis';
import type { Host } from './server';

const WHAT_TO_INSTALL = `Almagest needs PostgreSQL with pgSphere, and Redis. Do one of these:
  - Install and start Docker (https://docs.docker.com/get-docker/), and run this again.
  - Use Debian or Ubuntu (on Windows, under WSL) with access to its package servers.
  - Install PostgreSQL 14 or later with pgSphere 1.2 or later, and Redis 6.2 or later, and set
    DATABASE_URL=postgres://user:password@host/database and REDIS_URL=redis://host`;

/** The private servers, and any other children, of one home folder. */
export class LocalStack {
  private readonly host: Host;
  private readonly lastSteps: (() => Promise<unknown>)[] = [];

  private constructor(
    readonly instance: Instance,
    events: Pick<Host, 'progress' | 'onExit'>,
  ) {
    this.host = { ...events, instance, onRelease: (step) => this.lastSteps.push(step) };
  }

  static async claim(home: string, events: Pick<Host, 'progress' | 'onExit'>): Promise<LocalStack> {
    mkdirSync(home, { recursive: true });
    return new LocalStack(await Instance.claim(home), events);
  }

  /** Starts PostgreSQL and gives its URL. A database stays where it was made. */
  async startPostgres(): Promise<string> {
    const has = (name: string): boolean => existsSync(join(this.instance.home, name));
    if (has(VOLUME_FILE)) return startPostgresInDocker(this.host);
    if (!has('postgres/data'))
      return this.start(unpackPostgres, startPostgres, startPostgresInDocker);
    await unpackPostgres(this.host);
    return startPostgres(this.host);
  }

  /** Starts Redis and gives its URL. */
  startRedis(): Promise<string> {
    return this.start(unpackRedis, startRedis, startRedisInDocker);
  }

  async stop(): Promise<void> {
    await this.instance.release();
    for (const step of this.lastSteps) await step();
  }

  private async start(
    unpack: (host: Host) => Promise<void>,
    fromPackages: (host: Host) => Promise<string>,
    inDocker: (host: Host) => Promise<string>,
  ): Promise<string> {
    const obstacle = (await hasApt())
      ? await unpack(this.host).then(
          () => undefined,
          (error: unknown) => `The packages could not be fetched: ${(error as Error).message}`,
        )
      : 'This system has no apt.';
    if (!obstacle) return fromPackages(this.host);
    if (await hasDocker()) return inDocker(this.host);
    throw new Error(`${obstacle}\nDocker is not running.\n\n${WHAT_TO_INSTALL}`);
  }
}
