import { fork } from 'node:child_process';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { openDatabase, readConfig, SETTINGS, type Config } from '@almagest/archive';
import { LocalStack } from '@almagest/local-stack';
import { serviceUrl } from '../configuration';
import { firstQuery, loadSampleOnce } from '../sample/sample';
import { stopRequest } from '../stop-request';
import { curlCommand, say } from '../terminal';
import type { Role } from './serve';

interface StartOptions {
  readonly workers: number;
  readonly sample: boolean;
}

type OnExit = (message: string) => void;

export async function start(options: StartOptions): Promise<void> {
  const stopped = stopRequest();
  const config = readConfig(process.env);
  let onExit: OnExit = () => undefined;
  const lost = new Promise<never>(
    (_, reject) => (onExit = (message) => reject(new Error(message))),
  );
  const stack = await LocalStack.claim(config.home, { progress: say, onExit });
  try {
    await Promise.race([
      stopped,
      lost,
      bringUp(stack, config, options, onExit).then(() => stopped),
    ]);
    say('\nStopping…');
  } finally {
    await stack.stop();
  }
  // A start that was interrupted still has work waiting.
  process.exit(0);
}

async function bringUp(
  stack: LocalStack,
  given: Config,
  options: StartOptions,
  onExit: OnExit,
): Promise<void> {
  await requireFreePort(given);
  say('Starting PostgreSQL and Redis…');
  const databaseUrl = given.databaseUrl ?? (await stack.startPostgres());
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
  const query = await (options.sample ? loadSampleOnce(database, config) : Promise.resolve())
    .then(() => firstQuery(database))
    .finally(() => database.close());
  stack.instance.publish(environment);

  say('Starting the API and workers…');
  const roles: Role[] = ['api', ...Array.from({ length: options.workers }, (): Role => 'worker')];
  await Promise.all(roles.map((role) => startRole(role, stack, environment, onExit)));
  say(`
Almagest is running. Ctrl-C stops it.

  Portal        ${serviceUrl(config)}
  TAP service   ${serviceUrl(config)}/tap
  Home folder   ${config.home}

Try a query:

${curlCommand(config, query)}
`);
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

/** Resolves when the process is ready. One that dies after that is started again. */
function startRole(
  role: Role,
  stack: LocalStack,
  environment: Record<string, string>,
  onExit: OnExit,
): Promise<void> {
  const child = fork(join(__dirname, '../main.js'), [role], {
    env: { ...process.env, ...environment },
    // Away from the terminal's Ctrl-C, so that it is stopped before the servers that it uses.
    detached: process.platform !== 'win32',
  });
  if (child.pid) stack.instance.adopt(child.pid, 'SIGTERM');
  return new Promise((resolve) => {
    let ready = false;
    child.once('message', () => {
      ready = true;
      resolve();
    });
    child.once('exit', (code, signal) => {
      if (stack.instance.released) return;
      const ending = `The ${role} process ended with ${signal ?? `status ${code ?? 0}`}`;
      if (!ready) return onExit(`${ending} before it was ready.`);
      say(`${ending}. Starting another.`);
      void startRole(role, stack, environment, onExit);
    });
  });
}
