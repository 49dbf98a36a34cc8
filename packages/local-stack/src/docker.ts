import { createHash } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { asOptions, postgresSettings } from './postgres-settings';
import { freePort, run, succeeds } from './processes';
import {
  answersPing,
  databaseUrl,
  launch,
  passwordFor,
  redisUrl,
  type Host,
  type Launch,
  type PostgresLimits,
} from './server';

const POSTGRES_IMAGE = 'almagest-postgres:15';
/** An installed package lies two folders deeper than the workspace. */
const POSTGRES_RECIPES = ['../../..', '../../../../..'].map((root) =>
  join(__dirname, root, 'infra/postgres'),
);
const REDIS_IMAGE = 'redis:7.2-alpine';

/** Marks a home folder whose database is in a Docker volume. */
export const VOLUME_FILE = 'postgres.volume';

export function hasDocker(): Promise<boolean> {
  return succeeds(run('docker', ['info']));
}

/** On macOS and Windows, containers run in a virtual machine with less memory than the real one. */
async function engineMemoryBytes(): Promise<number> {
  return Number(await run('docker', ['info', '--format', '{{.MemTotal}}'])) || totalmem();
}

function containerName({ instance }: Host, role: string): string {
  return `almagest-${createHash('sha256').update(instance.home).digest('hex').slice(0, 10)}-${role}`;
}

/** `docker run` stays attached and passes signals on, so a container stops like any other child. */
async function runContainer(
  host: Host,
  container: string,
  server: Omit<Launch, 'command'>,
): Promise<void> {
  const remove = (): Promise<boolean> =>
    succeeds(
      run('docker', ['stop', container]).then(() => run('docker', ['rm', '--force', container])),
    );
  await launch(host, {
    ...server,
    // A container outlives a `docker run` that is killed, and Windows has no signals to pass on.
    tidy: remove,
    command: 'docker',
    args: ['run', '--rm', '--name', container, ...server.args],
  });
}

export async function startPostgresInDocker(host: Host, limits: PostgresLimits): Promise<string> {
  if (!(await succeeds(run('docker', ['image', 'inspect', POSTGRES_IMAGE])))) {
    host.progress('Building a Docker image of PostgreSQL with pgSphere…');
    await run('docker', [
      'build',
      '--tag',
      POSTGRES_IMAGE,
      POSTGRES_RECIPES.find(existsSync) ?? '',
    ]);
  }
  const name = containerName(host, 'postgres');
  const password = passwordFor('postgres', host.instance.home);
  const port = await freePort();
  writeFileSync(join(host.instance.home, VOLUME_FILE), `${name}\n`);
  await runContainer(host, name, {
    name: 'PostgreSQL',
    args: [
      ...[
        '--publish',
        `127.0.0.1:${port}:5432`,
        '--volume',
        `${name}:/var/lib/postgresql/data`,
        '--shm-size',
        '1g',
        '--ulimit',
        `data=${limits.backendMemoryBytes}`,
      ],
      ...['--env', 'POSTGRES_USER=almagest', '--env', 'POSTGRES_PASSWORD', POSTGRES_IMAGE],
      ...['postgres', ...asOptions(postgresSettings(limits, await engineMemoryBytes()))],
    ],
    options: { env: { ...process.env, POSTGRES_PASSWORD: password } },
    stopSignal: 'SIGINT',
    // While the image makes a new database, its server listens on no TCP port.
    isReady: () => succeeds(run('docker', ['exec', name, 'pg_isready', '--host', '127.0.0.1'])),
  });
  return databaseUrl(password, port);
}

export async function startRedisInDocker(host: Host): Promise<string> {
  const password = passwordFor('redis', host.instance.home);
  const port = await freePort();
  await runContainer(host, containerName(host, 'redis'), {
    name: 'Redis',
    args: [
      ...[
        '--publish',
        `127.0.0.1:${port}:6379`,
        '--user',
        'redis',
        '--env',
        'PASSWORD',
        REDIS_IMAGE,
      ],
      ...['sh', '-c', 'exec redis-server --save "" --requirepass "$PASSWORD"'],
    ],
    options: { env: { ...process.env, PASSWORD: password } },
    stopSignal: 'SIGTERM',
    isReady: () => answersPing(port),
  });
  return redisUrl(password, port);
}
