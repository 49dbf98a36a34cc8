import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { translate, type Table } from '@almagest/adql';
import { openArchive, readConfig, viewFor } from '@almagest/archive';
import { LocalStack } from '@almagest/local-stack';
import { Client } from 'pg';
import { postgresTool } from '../harness/postgres-tools';
import { ALMAGEST, freePort, launch } from '../harness/processes';

type Child = ReturnType<typeof launch>;

export async function succeeded({ ended }: Child) {
  const { status, stdout, stderr } = await ended;
  if (status !== 0) throw new Error(`A program failed:\n${stdout}${stderr}`);
  return stdout;
}

/** One PostgreSQL and one Redis, as `npm start` sets them up, and the processes that use them. */
export class Rig {
  private readonly started: Child[] = [];

  private constructor(
    readonly settings: Record<string, string>,
    readonly client: Client,
    private readonly release: () => Promise<void>,
  ) {}

  /** A home folder that is given keeps its tables for the next run. */
  static async open(kept?: string) {
    const home = kept ? resolve(kept) : mkdtempSync(join(tmpdir(), 'almagest-bench-'));
    mkdirSync(home, { recursive: true });
    const stack = await LocalStack.claim(home, { progress: console.error });
    const settings = {
      ALMAGEST_HOME: home,
      DATABASE_URL: await stack.startPostgres(readConfig({})),
      REDIS_URL: await stack.startRedis(),
      // All requests come from one caller, and some are very large.
      ALMAGEST_REQUESTS_PER_MINUTE: '10000000',
      ALMAGEST_SYNC_SECONDS: '600',
    };
    const client = new Client(settings.DATABASE_URL);
    await client.connect();
    return new Rig(settings, client, async () => {
      await client.end();
      await stack.stop();
      if (!kept) rmSync(home, { recursive: true, force: true });
    });
  }

  file(name: string) {
    return join(this.settings.ALMAGEST_HOME, name);
  }

  almagest(args: string[], env = {}) {
    const child = launch('node', [ALMAGEST, ...args], { env: { ...this.settings, ...env } });
    this.started.push(child);
    return child;
  }

  async api(env = {}) {
    const PORT = await freePort();
    const child = this.almagest(['api'], { ...env, PORT });
    await child.prints('listening');
    return { url: `http://127.0.0.1:${PORT}/tap`, pid: child.pid };
  }

  async worker() {
    const child = this.almagest(['worker']);
    await child.prints('waiting');
    return child;
  }

  /** Its output is thrown away. */
  psql(...commands: string[]) {
    const args = ['-Xq', '-v', 'ON_ERROR_STOP=1', '-o', '/dev/null', this.settings.DATABASE_URL];
    return succeeded(
      postgresTool(this.settings.ALMAGEST_HOME, 'psql', [
        ...args,
        ...commands.flatMap((command) => ['-c', command]),
      ]),
    );
  }

  /** Gives the SQL that the service would run for an anonymous caller. */
  async translator(...uploads: Table[]) {
    const archive = await openArchive(readConfig(this.settings));
    const caller = { serviceUrl: '' };
    const { tables } = await archive.catalog.visibleTo(caller).finally(() => archive.close());
    const view = viewFor(tables, caller);
    return (query: string) =>
      translate(query, { ...view, tables: [...view.tables, ...uploads] }).sql;
  }

  async stopProcesses() {
    await Promise.all(this.started.splice(0).map((child) => child.stop()));
  }

  async close() {
    await this.stopProcesses();
    await this.release();
  }
}
