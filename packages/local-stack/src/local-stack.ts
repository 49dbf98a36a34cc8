import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { hasApt } from './debian-packages';
import { hasDocker, startPostgresInDocker, startRedisInDocker, VOLUME_FILE } from './docker';
import { Instance } from './instance';
import { keepRunning, type Running } from './keep-running';
import { startPostgres, unpackPostgres } from './postgres';
import { startRedis, unpackRedis } from './redis';
import { keeperFor, type Host, type PostgresLimits } from './server';

const WHAT_TO_INSTALL = `Almagest needs PostgreSQL with pgSphere, and Redis. Do one of these:
  - Install and start Docker (https://docs.docker.com/get-docker/), and run this again.
  - Use Debian or Ubuntu (on Windows, under WSL) with access to its package servers.
  - Install PostgreSQL 14 or later with pgSphere 1.2 or later, and Redis 6.2 or later, and set
    DATABASE_URL=postgres://user:password@host/database and REDIS_URL=redis://host`;

const LEAST_BACKEND_BYTES = 128 * 2 ** 20;

/** Whether a private PostgreSQL was ever started in a home folder. */
export function hasPrivateDatabase(home: string): boolean {
  return [VOLUME_FILE, 'postgres/data'].some((name) => existsSync(join(home, name)));
}

/** The private servers, and any other children, of one home folder. */
export class LocalStack {
  private readonly host: Host;
  private readonly lastSteps: (() => Promise<unknown>)[] = [];

  private constructor(
    readonly instance: Instance,
    events: Pick<Host, 'progress'>,
  ) {
    this.host = { ...events, instance, onRelease: (step) => this.lastSteps.push(step) };
  }

  static async claim(home: string, events: Pick<Host, 'progress'>): Promise<LocalStack> {
    mkdirSync(home, { recursive: true });
    return new LocalStack(await Instance.claim(home), events);
  }

  /** Starts PostgreSQL and gives its URL. A database stays where it was made. */
  async startPostgres(limits: PostgresLimits): Promise<string> {
    if (limits.backendMemoryBytes < LEAST_BACKEND_BYTES)
      throw new Error(`ALMAGEST_BACKEND_MEMORY_BYTES must be at least ${LEAST_BACKEND_BYTES}.`);
    const has = (name: string): boolean => existsSync(join(this.instance.home, name));
    const fromPackages = (host: Host): Promise<string> => startPostgres(host, limits);
    const inDocker = (host: Host): Promise<string> => startPostgresInDocker(host, limits);
    if (has(VOLUME_FILE)) return inDocker(this.host);
    if (!has('postgres/data')) return this.start(unpackPostgres, fromPackages, inDocker);
    await unpackPostgres(this.host);
    return fromPackages(this.host);
  }

  /** Starts Redis and gives its URL. */
  startRedis(): Promise<string> {
    return this.start(unpackRedis, startRedis, startRedisInDocker);
  }

  /** Starts another child, and starts it again whenever it ends, as is done for the servers. */
  keepRunning(name: string, start: () => Promise<Running>): Promise<void> {
    return keepRunning(name, start, keeperFor(this.host));
  }

  stop(): Promise<void> {
    return this.instance.release(this.lastSteps);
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
