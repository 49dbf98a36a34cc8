import { spawn, type SpawnOptions } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import type { Instance } from './instance';
import { waitFor } from './processes';

/** What starting a server needs from its caller. */
export interface Host {
  readonly instance: Instance;
  readonly progress: (message: string) => void;
  /** Called when a server ends after it was ready, for whatever reason. */
  readonly onExit: (message: string) => void;
  /** Adds a step to the end of stopping. */
  readonly onRelease: (step: () => Promise<unknown>) => void;
}

export interface Launch {
  readonly name: string;
  readonly command: string;
  readonly args: readonly string[];
  readonly options?: Omit<SpawnOptions, 'stdio'>;
  /** Passed on as descriptor 3. */
  readonly descriptor?: number;
  readonly stopSignal: NodeJS.Signals;
  readonly isReady: () => boolean | Promise<boolean>;
}

/** Recovery after a crash can take minutes. */
const START_SECONDS = 600;

export async function launch({ instance, onExit }: Host, server: Launch): Promise<void> {
  const { name, descriptor } = server;
  mkdirSync(join(instance.home, 'logs'), { recursive: true, mode: 0o700 });
  const logPath = join(instance.home, 'logs', `${name.toLowerCase()}.log`);
  const log = openSync(logPath, 'w', 0o600);
  // Detached, it misses the terminal's Ctrl-C and is stopped in its turn.
  const child = spawn(server.command, server.args, {
    ...server.options,
    detached: true,
    windowsHide: true,
    stdio: ['ignore', log, log, descriptor ?? 'ignore'],
  });
  closeSync(log);
  if (child.pid) instance.adopt(child.pid, server.stopSignal);

  let failure: string | undefined;
  const ending = (): string =>
    `${name} stopped. The end of ${logPath}:\n${readFileSync(logPath, 'utf8').slice(-1500)}`;
  child.on('error', (error) => (failure = `${name} cannot be started: ${error.message}`));
  child.on('exit', () => (failure = ending()));
  const settled = await waitFor(() => failure !== undefined || server.isReady(), START_SECONDS);
  if (failure ?? !settled)
    throw new Error(failure ?? `${name} was not ready after ${START_SECONDS} s. See ${logPath}.`);
  child.on('exit', () => onExit(ending()));
}

/** A password that is made once and kept in the home folder. */
export function passwordFor(name: string, home: string): string {
  const path = join(home, `${name}.password`);
  if (!existsSync(path)) {
    writeFileSync(`${path}.new`, randomBytes(24).toString('hex'), { mode: 0o600 });
    renameSync(`${path}.new`, path);
  }
  return readFileSync(path, 'utf8').trim();
}

export function databaseUrl(password: string, port: number): string {
  return `postgres://almagest:${password}@127.0.0.1:${port}/almagest`;
}

export function redisUrl(password: string, port: number): string {
  return `redis://:${password}@127.0.0.1:${port}`;
}

/** Redis answers a PING even without the password, if only to ask for it. */
export function answersPing(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => socket.write('PING\r\n'));
    socket.on('error', () => undefined).on('close', () => resolve(socket.bytesRead > 0));
    socket.on('data', () => socket.destroy()).setTimeout(1000, () => socket.destroy());
  });
}
