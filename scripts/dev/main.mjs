// `npm run dev`: what `npm start` runs, kept up to date with the source.
import { execFile, spawn } from 'node:child_process';
import { on } from 'node:events';
import { createRequire } from 'node:module';
import process from 'node:process';
import { promisify } from 'node:util';
import { Worker } from 'node:worker_threads';
import { readConfig, SETTINGS } from '@almagest/archive';
import { LocalStack } from '@almagest/local-stack';
import { freePort, listenInFront, LOOPBACK } from './front.mjs';
import { Service } from './service.mjs';

const say = (text) => process.stdout.write(`${text}\n`);

/** Starts PostgreSQL and Redis, and gives the settings with which other commands reach them. */
async function startServers(stack, config) {
  say('Starting PostgreSQL and Redis…');
  const given = Object.values(SETTINGS).map(({ name }) => [name, process.env[name] ?? '']);
  const environment = {
    ...Object.fromEntries(given),
    ALMAGEST_LOG_LEVEL: process.env.ALMAGEST_LOG_LEVEL ?? 'warn',
    ALMAGEST_HOME: config.home,
    DATABASE_URL: config.databaseUrl ?? (await stack.startPostgres(config)),
    REDIS_URL: config.redisUrl ?? (await stack.startRedis()),
  };
  stack.instance.publish(environment);
  return environment;
}

async function loadSampleIfNew(environment) {
  say('Loading the sample, if the archive is new…');
  await promisify(execFile)(process.execPath, ['bin/almagest.js', 'sample', '--if-new'], {
    env: { ...process.env, ...environment },
  });
}

function startPortal(instance, port, onExit) {
  const next = createRequire(import.meta.url).resolve('next/dist/bin/next');
  const child = spawn(process.execPath, [next, 'dev', '-H', LOOPBACK, '-p', String(port)], {
    cwd: 'apps/portal',
    env: { ...process.env, NEXT_TELEMETRY_DISABLED: '1' },
    // Its errors go to stderr. The rest would announce a port that is not the one to open.
    stdio: ['ignore', 'ignore', 'inherit'],
    detached: true,
  });
  instance.adopt(child.pid, 'SIGTERM');
  child.once('exit', () => onExit('Next.js ended.'));
}

async function develop(stack, config, onExit) {
  const [apiPort, portalPort] = await Promise.all([freePort(), freePort()]);
  let service;
  await listenInFront(config, { apiPort, portalPort, apiSettled: () => service?.settled });
  const environment = await startServers(stack, config);
  await loadSampleIfNew(environment);
  const behindFront = { ...environment, HOST: LOOPBACK, PORT: String(apiPort) };
  service = new Service(stack.instance, behindFront, say);
  startPortal(stack.instance, portalPort, onExit);

  say('Compiling…');
  const compiler = new Worker('./scripts/dev/compiler-thread.mjs');
  for await (const [{ errors }] of on(compiler, 'message')) {
    if (errors) say(`\n${errors}Nothing is restarted until this compiles.`);
    else if ((await service.restart()) && !stack.instance.released)
      say(`Almagest is running on the latest code: http://${config.host}:${config.port}`);
  }
}

async function main() {
  const config = readConfig(process.env);
  // Later signals are ignored: npm repeats the terminal's.
  const stopped = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
  let onExit;
  const lost = new Promise((_, reject) => (onExit = (message) => reject(new Error(message))));
  const stack = await LocalStack.claim(config.home, { progress: say });
  try {
    await Promise.race([stopped, lost, develop(stack, config, onExit)]);
    say('\nStopping…');
  } finally {
    await stack.stop();
  }
}

await main().catch((error) => {
  process.stderr.write(`${error.message}\n`);
  process.exit(1);
});
process.exit(0);
