import { fork } from 'node:child_process';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { openDatabase, readConfig, SETTINGS, type Config } from '@almagest/archive';
import { readMetadata } from '@almagest/archive/publishing';
import { describeExit, LocalStack, type Running } from '@almagest/local-stack';
import { serviceUrl } from '../configuration';
import { firstSteps } from '../first-steps';
import { declineSample, loadSampleIfNew } from '../sample/new-archive';
import { stopRequest } from '../stop-request';
import { tellSystemdReady } from '../systemd';
import { say } from '../terminal';
import type { Role } from './serve';

interface StartOptions {
  readonly workers: number;
  readonly sample: boolean;
}

export async function start(options: StartOptions): Promise<void> {
  const stopped = stopRequest();
  const config = readConfig(process.env);
  const stack = await LocalStack.claim(config.home, { progress: say });
  try {
    await Promise.race([stopped, bringUp(stack, config, options).then(() => stopped)]);
    say('\nStopping…');
  } finally {
    await stack.stop();
  }
  // A start that was interrupted still has work waiting.
  process.exit(0);
}

async function bringUp(stack: LocalStack, given: Config, options: StartOptions): Promise<void> {
  await requireFreePort(given);
  say('Starting PostgreSQL and Redis…');
  const databaseUrl = given.databaseUrl ?? (await stack.startPostgres(given));
  const redisUrl = given.redisUrl ?? (await stack.startRedis());
  const config = { ...given, databaseUrl, redisUrl };
  const environment = {
    ...settingsIn(process.env),
    // A line for each request would bury the terminal.
    ALMAGEST_LOG_LEVEL: process.env.ALMAGEST_LOG_LEVEL ?? 'warn',
    ALMAGEST_HOME: config.home,
    DATABASE_URL: databaseUrl,
    REDIS_URL: redisUrl,
  };

  const database = await openDatabase(config);
  const { tables } = await (
    options.sample ? loadSampleIfNew(database, config) : declineSample(database)
  )
    .then(() => readMetadata(database.pool))
    .finally(() => database.close());
  stack.instance.publish(environment);

  say('Starting the API and workers…');
  const keep = (name: string, role: Role): Promise<void> =>
    stack.keepRunning(name, () => startRole(name, role, stack, environment));
  await Promise.all([
    keep('The API', 'api'),
    ...Array.from({ length: options.workers }, (_, index) => keep(`Worker ${index + 1}`, 'worker')),
  ]);
  say(`
Almagest is running. Ctrl-C stops it.

  Portal        ${serviceUrl(config)}
  TAP service   ${serviceUrl(config)}/tap
  Home folder   ${config.home}

${firstSteps(tables, config)}
`);
  await tellSystemdReady();
}

/** Other commands take these over, so that a second worker has the same limits as the first. */
function settingsIn(environment: NodeJS.ProcessEnv): Record<string, string> {
  return Object.fromEntries(
    Object.values(SETTINGS).map(({ name }) => [name, environment[name] ?? '']),
  );
}

function requireFreePort({ port, host }: Config): Promise<void> {
  return new Promise((resolve, reject) => {
    const probe = createServer().on('error', ({ code, message }: NodeJS.ErrnoException) => {
      const cause =
        code === 'EADDRINUSE'
          ? `Port ${port} is in use`
          : `Cannot listen on ${host}, port ${port} (${message})`;
      reject(new Error(`${cause}. Choose another with PORT, as in: PORT=8081 npm start`));
    });
    probe.listen(port, host, () => probe.close(() => resolve()));
  });
}

/** Resolves when the process is ready. */
function startRole(
  name: string,
  role: Role,
  stack: LocalStack,
  environment: Record<string, string>,
): Promise<Running> {
  const child = fork(join(__dirname, '../main.js'), [role], {
    env: { ...process.env, ...environment },
    // Away from the terminal's Ctrl-C, so that it is stopped before the servers that it uses.
    detached: process.platform !== 'win32',
  });
  if (child.pid) stack.instance.adopt(child.pid, 'SIGTERM', name);
  const ended = new Promise<string>((resolve) => {
    child.on('error', (error) => resolve(`${name} cannot be started: ${error.message}`));
    child.on('exit', (code, signal) => resolve(`${name} ${describeExit(code, signal)}.`));
  });
  return new Promise((resolve, reject) => {
    child.once('message', () => resolve({ ended }));
    void ended.then((ending) => reject(new Error(`${ending} It did not become ready.`)));
  });
}
