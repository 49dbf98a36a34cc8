import { spawn } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { PassThrough, pipeline, type Readable, type Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { ArchiveError } from '@almagest/archive';
import { describeExit, privateClientPlace, type ClientPlace } from '@almagest/local-stack';
import { libpqEnvironment } from './libpq-environment';

type ProgramName = 'pg_dump' | 'pg_restore' | 'psql';

export interface RunningProgram {
  readonly input: Writable;
  readonly output: Readable;
  /** Fails with what the program printed, unless it ends well. */
  readonly ended: Promise<void>;
}

const KEPT_COMPLAINT_LENGTH = 4000;

/** One installation of PostgreSQL's client programs, aimed at one database. */
export class ClientPrograms {
  private constructor(
    private readonly place: ClientPlace,
    private readonly url: string,
    readonly version: number,
  ) {}

  /**
   * The programs of version `least`, or else of the nearest later one. An earlier `pg_dump` refuses
   * the server, and a later one writes a dump that fewer programs can read.
   */
  static async find(least: number, url: string, home: string): Promise<ClientPrograms> {
    const found: ClientPrograms[] = [];
    for (const place of await placesToLook(home)) {
      const version = await versionIn(place, url);
      if (version === least) return new ClientPrograms(place, url, version);
      if (version) found.push(new ClientPrograms(place, url, version));
    }
    const later = found.sort((a, b) => a.version - b.version).find((one) => one.version > least);
    if (later) return later;
    const newest = found.at(-1)?.version;
    throw new ArchiveError(
      'unavailable',
      `This needs pg_dump, pg_restore and psql of PostgreSQL ${least} or later, and ${newest ? `those here are of version ${newest}` : 'there are none here'}. ` +
        `Install them, or put their folder on PATH. On Debian and Ubuntu the package is postgresql-client-${least}.`,
    );
  }

  run(name: ProgramName, args: readonly string[], signal?: AbortSignal): RunningProgram {
    return start(this.place, this.url, name, args, signal);
  }
}

async function placesToLook(home: string): Promise<ClientPlace[]> {
  const within = (parent: string, pattern: RegExp): string[] =>
    (existsSync(parent) ? readdirSync(parent) : [])
      .filter((name) => pattern.test(name))
      .map((name) => join(parent, name, 'bin'));
  // Debian and Red Hat install each version in a folder that is not on PATH.
  const folders = [
    ...within('/usr/lib/postgresql', /^\d+$/),
    ...within('/usr', /^pgsql-\d+$/),
    ...(process.env.PATH ?? '').split(delimiter).filter(Boolean),
  ].filter((folder) => ['pg_dump', 'pg_dump.exe'].some((name) => existsSync(join(folder, name))));
  const own = await privateClientPlace(home);
  return [...(own ? [own] : []), ...folders.map((folder) => ({ folder }))];
}

/** Undefined if the programs there do not run. */
async function versionIn(place: ClientPlace, url: string): Promise<number | undefined> {
  const { input, output, ended } = start(place, url, 'pg_dump', ['--version']);
  input.end();
  const [printed] = await Promise.all([text(output), ended]).catch(() => ['']);
  return Number(/\) (\d+)/.exec(printed)?.[1]) || undefined;
}

function start(
  place: ClientPlace,
  url: string,
  name: ProgramName,
  args: readonly string[],
  signal?: AbortSignal,
): RunningProgram {
  const login = libpqEnvironment(url);
  // On SIGINT, these programs cancel what they have asked of the server before they end.
  const options = { signal, killSignal: 'SIGINT', windowsHide: true } as const;
  const child =
    'folder' in place
      ? spawn(join(place.folder, name), args, {
          ...options,
          env: { ...process.env, ...place.env, ...login },
        })
      : spawn('docker', [...inContainer(place.container), name, ...args], {
          ...options,
          env: { ...process.env, ...login },
        });
  let complaint = '';
  child.stderr.setEncoding('utf8').on('data', (more: string) => {
    complaint = (complaint + more).slice(-KEPT_COMPLAINT_LENGTH);
  });
  // A program that has failed takes no more input, and `ended` has the reason.
  child.stdin.on('error', () => undefined);
  const ended = new Promise<void>((resolve, reject) => {
    child.on('error', (error) => (complaint ||= error.message));
    child.on('close', (status, killedBy) => {
      if (status === 0) resolve();
      else reject(new Error(`${name} ${describeExit(status, killedBy)}: ${causeIn(complaint)}`));
    });
  });
  // It may fail before the caller has come to wait for it.
  ended.catch(() => undefined);
  // Node throws away the output of a child that ends before anything has begun to read it.
  const output = pipeline(child.stdout, new PassThrough(), () => undefined);
  return { input: child.stdin, output, ended };
}

/** Inside its container, the server is reached by its socket. So host and port are not passed on. */
function inContainer(container: string): string[] {
  const passed = ['PGUSER', 'PGPASSWORD', 'PGDATABASE'].flatMap((name) => ['--env', name]);
  return ['exec', '--interactive', ...passed, container];
}

/** Leaves out the warnings that came before the error. */
function causeIn(complaint: string): string {
  return complaint.slice(Math.max(0, complaint.search(/\b(error|fatal):/i))).trim();
}
