import { spawnSync, type SpawnOptions } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  close,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { environmentFor, unpackPackages } from './debian-packages';
import { endLeftovers } from './postgres-leftovers';
import { postgresPackages, unpackedVersion } from './postgres-packages';
import { asOptions, postgresSettings } from './postgres-settings';
import { freePort, run, succeeds } from './processes';
import {
  databaseUrl,
  launch,
  passwordFor,
  type Host,
  type Launch,
  type PostgresLimits,
} from './server';

/** PostgreSQL refuses to run as root. */
const NOBODY = { uid: 65534, gid: 65534 };

/** How PostgreSQL's programs are run, and how they name their folder. */
interface Setting {
  readonly programs: string;
  readonly folder: string;
  readonly descriptor: number;
  readonly options: Pick<SpawnOptions, 'cwd' | 'env' | 'uid' | 'gid'>;
}

export async function unpackPostgres({ instance: { home }, progress }: Host): Promise<void> {
  const root = join(home, 'packages', 'postgres');
  if (existsSync(root)) return;
  progress('Downloading PostgreSQL and pgSphere…');
  const versionFile = join(home, 'postgres', 'data', 'PG_VERSION');
  await unpackPackages(
    root,
    postgresPackages(
      existsSync(versionFile) ? readFileSync(versionFile, 'utf8').trim() : undefined,
    ),
  );
}

/** Starts the unpacked PostgreSQL, and gives its URL. */
export async function startPostgres(host: Host, limits: PostgresLimits): Promise<string> {
  const { home } = host.instance;
  const folder = join(home, 'postgres');
  const password = passwordFor('postgres', home);
  const setting = await prepare(host, folder);
  if (!existsSync(join(folder, 'data'))) {
    host.progress('Creating the database…');
    initialize(setting, folder, password);
  }

  const pidFile = join(folder, 'data', 'postmaster.pid');
  const port = await freePort();
  const address = { port, listen_addresses: '127.0.0.1', unix_socket_directories: '' };
  await launch(host, {
    name: 'PostgreSQL',
    ...withMemoryLimit(limits, join(setting.programs, 'postgres'), [
      ...['-D', join(setting.folder, 'data')],
      ...asOptions({ ...address, ...postgresSettings(limits, totalmem()) }),
    ]),
    options: setting.options,
    descriptor: setting.descriptor,
    stopSignal: 'SIGINT',
    async tidy() {
      await endLeftovers(join(folder, 'data'), setting.options);
      // No server uses the data now, and this file could name an id that was given out again.
      rmSync(pidFile, { force: true });
    },
    isReady: () => existsSync(pidFile) && /^ready/m.test(readFileSync(pidFile, 'utf8')),
  });
  host.onRelease(() => promisify(close)(setting.descriptor));
  return databaseUrl(password, port);
}

/**
 * The limit on a process's data leaves shared buffers out. Past it an allocation fails, and only
 * that statement ends. A process that the kernel killed would take all others through recovery.
 */
function withMemoryLimit(
  { backendMemoryBytes }: PostgresLimits,
  command: string,
  args: readonly string[],
): Pick<Launch, 'command' | 'args'> {
  // `ulimit` fails only if a lower limit is in force already.
  const script = `ulimit -d ${Math.floor(backendMemoryBytes / 1024)}; exec "$@"`;
  return { command: '/bin/sh', args: ['-c', script, 'sh', command, ...args] };
}

async function prepare({ instance }: Host, folder: string): Promise<Setting> {
  let root = join(instance.home, 'packages', 'postgres');
  const user = process.getuid?.() === 0 ? NOBODY : undefined;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (user) chownSync(folder, user.uid, user.gid);

  // Under a folder such as /root, `nobody` can reach nothing by its path. The programs are then
  // copied out, and the data is reached through an open descriptor.
  const reachable = await succeeds(run('test', ['-x', join(root, 'usr')], { ...user, cwd: '/' }));
  if (!reachable) {
    const copy = mkdtempSync(join(tmpdir(), 'almagest-postgres-'));
    instance.adoptFolder(copy);
    await run('cp', ['-a', join(root, '.'), '-T', copy]);
    await run('chmod', ['-R', 'a+rX', copy]);
    root = copy;
  }
  return {
    programs: join(root, 'usr/lib/postgresql', await unpackedVersion(root), 'bin'),
    folder: reachable ? folder : '/proc/self/fd/3',
    descriptor: openSync(folder, 'r'),
    options: { ...user, cwd: '/', env: await environmentFor(root) },
  };
}

function initialize(
  { programs, folder: seenAs, descriptor, options }: Setting,
  folder: string,
  password: string,
): void {
  const execute = (program: string, args: string[], input = ''): void => {
    const result = spawnSync(join(programs, program), args, {
      ...options,
      input,
      stdio: ['pipe', 'pipe', 'pipe', descriptor],
    });
    if (result.status !== 0)
      throw new Error(`${program} failed: ${result.error?.message ?? result.stderr.toString()}`);
  };
  const draft = join(seenAs, 'data.new');
  rmSync(join(folder, 'data.new'), { recursive: true, force: true });
  // Its folder is private, and the file must be readable by the user that owns that.
  writeFileSync(join(folder, 'password'), password);
  chmodSync(join(folder, 'password'), 0o644);
  execute('initdb', [
    '-D',
    draft,
    '-U',
    'almagest',
    '--pwfile',
    join(seenAs, 'password'),
    '-A',
    'scram-sha-256',
    '-E',
    'UTF8',
    '--locale',
    'C.UTF-8',
  ]);
  execute('postgres', ['--single', '-D', draft, 'postgres'], 'CREATE DATABASE almagest\n');
  rmSync(join(folder, 'password'));
  renameSync(join(folder, 'data.new'), join(folder, 'data'));
}
