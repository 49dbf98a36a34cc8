import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const ROOT = join(__dirname, '../..');
export const ALMAGEST = join(ROOT, 'bin/almagest.js');

/** The developer's own settings must not reach the programs under test. */
function environment(overrides: NodeJS.ProcessEnv = {}) {
  const own = /^(ALMAGEST_|(PORT|HOST|PUBLIC_URL|DATABASE_URL|REDIS_URL)$)/;
  const inherited = Object.entries(process.env).filter(([name]) => !own.test(name));
  return { ...Object.fromEntries(inherited), ...overrides };
}

export function launch(
  command: string,
  args: string[],
  options: SpawnOptions & { input?: string } = {},
) {
  const child = spawn(command, args, {
    cwd: ROOT,
    ...options,
    env: environment(options.env),
    stdio: 'pipe',
  });
  const printed = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (printed.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (printed.stderr += text));
  child.stdin.on('error', () => undefined).end(options.input);
  const ended = once(child, 'close').then(([status]) => ({
    status: status as number | null,
    ...printed,
  }));
  const hasEnded = () => child.exitCode !== null || child.signalCode !== null;

  return {
    pid: child.pid ?? NaN,
    printed,
    ended,
    async prints(text: string) {
      await until(() => printed.stdout.includes(text) || hasEnded(), 400);
      if (hasEnded())
        throw new Error(`${command} ended early:\n${printed.stdout}${printed.stderr}`);
    },
    async stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      await until(hasEnded);
    },
  };
}

export function run(...args: Parameters<typeof launch>) {
  return launch(...args).ended;
}

/** Polls until the test gives something true, and returns that. */
export async function until<T>(test: () => T | Promise<T>, seconds = 60): Promise<NonNullable<T>> {
  const deadline = Date.now() + 1000 * seconds;
  for (;;) {
    const result = await test();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Still false after ${seconds} s: ${test}`);
    await sleep(25);
  }
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
