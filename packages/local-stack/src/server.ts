import { spawn, type SpawnOptions } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import type { Instance } from './instance';
import { describeExit, keepRunning, type Keeper, type Running } from './keep-running';
import { endProcess, markProcess, waitFor } from './processes';

/** What starting a server needs from its caller. */
export interface Host {
  readonly instance: Instance;
  readonly progress: (message: string) => void;
  /** Adds a step to the end of stopping. */
  readonly onRelease: (step: () => Promise<unknown>) => void;
}

export interface PostgresLimits {
  /** The memory that each of its processes may take for itself. */
  readonly backendMemoryBytes: number;
  /** For a transaction that touches more tables than PostgreSQL usually has room to lock. */
  readonly locksPerTransaction?: number;
}

export interface Launch {
  readonly name: string;
  readonly command: string;
  readonly args: readonly string[];
  readonly options?: Omit<SpawnOptions, 'stdio'>;
  /** Passed on as descriptor 3. */
  readonly descriptor?: number;
  readonly stopSignal: NodeJS.Signals;
  /** Clears away what an earlier run left. It comes before each start, and after the last. */
  readonly tidy?: () => Promise<unknown>;
  readonly isReady: () => boolean | Promise<boolean>;
}

/** Recovery after a crash can take minutes. */
const START_SECONDS = 600;

const LOG_END_BYTES = 1500;

export function keeperFor({ instance, progress }: Host): Keeper {
  return { isStopping: () => instance.released, report: progress };
}

/** Starts a server and keeps it running. It keeps its port, so that its clients find it again. */
export async function launch(host: Host, server: Launch): Promise<void> {
  const { name, tidy } = server;
  const { home } = host.instance;
  mkdirSync(join(home, 'logs'), { recursive: true, mode: 0o700 });
  const logPath = join(home, 'logs', `${name.toLowerCase()}.log`);
  writeFileSync(logPath, '', { mode: 0o600 });
  if (tidy) host.onRelease(tidy);
  await keepRunning(name, () => startOnce(host.instance, server, logPath), keeperFor(host));
}

async function startOnce(instance: Instance, server: Launch, logPath: string): Promise<Running> {
  const { name, descriptor } = server;
  await server.tidy?.();
  const log = openSync(logPath, 'a', 0o600);
  // Detached, it misses the terminal's Ctrl-C and is stopped in its turn.
  const child = spawn(server.command, server.args, {
    ...server.options,
    detached: true,
    windowsHide: true,
    stdio: ['ignore', log, log, descriptor ?? 'ignore'],
  });
  closeSync(log);
  if (child.pid) instance.adopt(child.pid, server.stopSignal, name);

  const ended = new Promise<string>((resolve) => {
    child.on('error', (error) => resolve(`${name} cannot be started: ${error.message}`));
    child.on('exit', (code, signal) =>
      resolve(`${name} ${describeExit(code, signal)}. The end of ${logPath}:\n${endOf(logPath)}`),
    );
  });
  let failure: string | undefined;
  void ended.then((ending) => (failure = ending));
  const settled = await waitFor(() => failure !== undefined || server.isReady(), START_SECONDS);
  if (failure !== undefined) throw new Error(failure);
  if (settled) return { ended };
  if (child.pid) await endProcess(markProcess(child.pid), server.stopSignal);
  throw new Error(`${name} was not ready after ${START_SECONDS} s. See ${logPath}.`);
}

/** A log may have grown very long, or have been removed. */
function endOf(logPath: string): string {
  if (!existsSync(logPath)) return '';
  const [file, bytes] = [openSync(logPath, 'r'), Buffer.alloc(LOG_END_BYTES)];
  const from = Math.max(0, fstatSync(file).size - bytes.length);
  const length = readSync(file, bytes, { position: from });
  closeSync(file);
  return bytes.toString('utf8', 0, length).trimEnd();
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
