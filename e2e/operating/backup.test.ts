import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { CreateBucketCommand, S3Client } from '@aws-sdk/client-s3';
import { Client } from 'pg';
import { restore as asReleaseLeftIt } from '../compatibility/restore';
import { extraProcesses, newInstallation, ownerConnection } from '../harness/database';
import { doctor } from '../harness/doctor';
import { itWith } from '../harness/needs';
import { ALMAGEST, freePort, launch, ROOT, run, until } from '../harness/processes';
import { scratchFile, scratchFolder, shared } from '../harness/shared';
import { outcomeOf, phaseOf, textOf, uploading } from '../harness/tap-client';
import { sqlIn } from '../harness/owner-sql';
import { basic } from '../harness/users';

type Settings = Awaited<ReturnType<typeof newInstallation>>;

const owner = ownerConnection();
const processes = extraProcesses();

const PASSWORD = 'a long password';
const FRAMES = 'select id from frames where distance(ra, dec, 10, 20) < 1 order by id';

const almagest = (env: Settings, ...args: string[]) =>
  run('node', [ALMAGEST, ...args], { env, input: PASSWORD });

async function succeeds(env: Settings, ...args: string[]) {
  const { status, stdout, stderr } = await almagest(env, ...args);
  expect(status === 0 || stderr).toBe(true);
  return stdout + stderr;
}

/** Unlike `sqlIn`, this neither migrates nor mends the database. */
async function plainSql({ DATABASE_URL }: Settings, sql: string) {
  const client = new Client(DATABASE_URL);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

const idOf = (job: string) => job.slice(-32);
const jobsIn = ({ ALMAGEST_HOME }: Settings) => readdirSync(join(ALMAGEST_HOME, 'store/jobs'));

/** A database as an operator gets it from an administrator: with its extensions, and an owner who is no superuser. */
async function ordinaryInstallation() {
  const env = await newInstallation(owner);
  await plainSql(env, 'CREATE EXTENSION pg_sphere; CREATE EXTENSION pg_trgm');
  const url = new URL(env.DATABASE_URL);
  const [name, password] = [url.pathname.slice(1), `p@ss:${randomBytes(8).toString('hex')}`];
  await owner.query(`CREATE ROLE ${name} LOGIN CREATEROLE PASSWORD '${password}';
    ALTER DATABASE ${name} OWNER TO ${name}`);
  [url.username, url.password] = [name, password];
  return { ...env, DATABASE_URL: url.href };
}

describe('a backup of an archive at work', () => {
  const folder = join(scratchFolder(), 'backup');
  let original: Settings;
  let ids: Record<'done' | 'lost' | 'running' | 'later', string>;
  let report: { stdout: string; stderr: string };

  beforeAll(async () => {
    original = await newInstallation(owner);
    const rows =
      'id,ra,dec,day,months,program\n1,10,20,2001-01-01,0,A\n2,10,20,2001-01-01,9000,A\n';
    const descriptor = 'embargo: {date: day, months: months, program: program}';
    await Promise.all([
      succeeds(original, 'user', 'add', 'member').then(() =>
        succeeds(original, 'user', 'grant', 'member', 'A'),
      ),
      succeeds(
        original,
        'ingest',
        scratchFile('log.csv', rows),
        '--table',
        'frames',
        '--descriptor',
        scratchFile('log.yaml', descriptor),
      ),
    ]);
    // A query on `gate` waits while a connection to its database holds the advisory lock 1.
    await sqlIn(
      original,
      `CREATE VIEW public.gate AS SELECT 1 AS k FROM pg_advisory_xact_lock_shared(1);
       CREATE TABLE public.refilled AS SELECT 1 AS n`,
      ['gate', 'refilled'],
    );
    const [tap] = await Promise.all([processes.api(original), processes.worker(original)]);
    const submit = (query: string, more = {}) =>
      tap.submit({ query, format: 'csv', phase: 'RUN', ...more });
    const load = new Client(original.DATABASE_URL);
    await load.connect();
    await load.query('SELECT pg_advisory_lock(1)');

    const [done, lost] = [await submit(FRAMES), await submit(FRAMES)];
    const running = await submit(
      'select word from tap_upload.t join gate using (k)',
      uploading('k,word\n1,sent\n'),
    );
    await Promise.all([outcomeOf(done), outcomeOf(lost)]);
    rmSync(join(original.ALMAGEST_HOME, 'store/jobs', idOf(lost)), { recursive: true });
    await until(async () => (await phaseOf(running)) === 'EXECUTING');
    await until(async () => (await load.query('TABLE almagest_held.program_copies')).rowCount);

    // To a snapshot from before this commits, the table would look empty.
    await load.query('BEGIN; TRUNCATE refilled; INSERT INTO refilled VALUES (2)');
    const backup = launch('node', [ALMAGEST, 'backup', folder], { env: original });
    await backup.prints('Waiting for a change of a table');
    await load.query('COMMIT');
    report = await backup.ended;
    await load.end();

    const later = await submit(FRAMES);
    await Promise.all([outcomeOf(running), outcomeOf(later)]);
    ids = { done: idOf(done), lost: idOf(lost), running: idOf(running), later: idOf(later) };
  });

  it('says what it holds and lacks, and only its owner can read it', async () => {
    expect(report).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/with 1 result[^]*Tables +3,[^]*Users +1\n +Jobs +3\n[^]*FITS/),
      stderr: expect.stringContaining('can be restored, but lacks the files of 1 job'),
    });
    const paths = ['', ...readdirSync(folder, { recursive: true, encoding: 'utf8' })];
    expect(paths.filter((path) => statSync(join(folder, path)).mode & 0o077)).toEqual([]);
    const checked = await run('sha256sum', ['--check', 'SHA256SUMS'], { cwd: folder });
    expect(checked).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('database.dump: OK'),
    });
  });

  it('is restored by an ordinary role, with its tables, embargo, users, results and running jobs', async () => {
    const env = await ordinaryInstallation();
    expect(await succeeds(env, 'restore', folder)).toMatch(
      /1 job had not ended[^]*1 job had no files/,
    );
    const [tap] = await Promise.all([processes.api(env), processes.worker(env)]);
    const job = (id: string) => `${tap.url}/async/${id}`;

    expect(await tap.column(FRAMES)).toEqual([1]);
    const asMember = { headers: basic('member', PASSWORD) };
    expect(await (await fetch(`${tap.url}/sync?format=csv&query=${FRAMES}`, asMember)).text()).toBe(
      'id\r\n1\r\n2\r\n',
    );
    expect(await tap.column('select n from refilled')).toEqual([2]);
    expect(await textOf(`${job(ids.done)}/results/result`)).toBe('id\r\n1\r\n');
    expect(await outcomeOf(job(ids.running))).toBe('COMPLETED');
    expect(await textOf(`${job(ids.running)}/results/result`)).toBe('word\r\nsent\r\n');
    expect(await phaseOf(job(ids.lost))).toBe('ERROR');
    expect(await textOf(`${job(ids.lost)}/error`)).toContain('restored from a backup that lacks');
    expect(await doctor(env)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/ok {4}Tables: 3[^]*ok {4}Stored results: the 2/),
    });
  });

  it('replaces an archive only once that is stopped, and only when told to', async () => {
    expect(await almagest(original, 'restore', folder, '--replace')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Stop every API and worker'),
    });
    await processes.stop();
    await plainSql(original, 'CREATE TABLE public.notes ()');
    expect(await almagest(original, 'restore', folder)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(
        /tables \(.*, frames\); users \(member\); other .*\(public.notes\).*--replace/,
      ),
    });
    expect(jobsIn(original)).toContain(ids.later);

    await succeeds(original, 'restore', folder, '--replace');
    expect(await plainSql(original, "SELECT to_regclass('notes') AS notes")).toEqual([
      { notes: null },
    ]);
    expect(jobsIn(original).sort()).toEqual([ids.done, ids.running].sort());
    // It had finished since the backup, and is to run again.
    expect(readdirSync(join(original.ALMAGEST_HOME, 'store/jobs', ids.running))).toEqual([
      'uploads',
    ]);
  });

  it('leaves the archive as it was if the restore fails half way', async () => {
    const env = await newInstallation(owner);
    await sqlIn(
      env,
      `CREATE TABLE public.mine AS SELECT 7 AS n;
       CREATE FUNCTION pg_catalog.refuse() RETURNS event_trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'no room'; END $$;
       CREATE EVENT TRIGGER refuse ON ddl_command_end WHEN TAG IN ('CREATE INDEX') EXECUTE FUNCTION refuse()`,
      ['mine'],
    );
    expect(await almagest(env, 'restore', folder, '--replace')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/no room[^]*Nothing was restored/),
    });
    const kept = "SELECT bare_name, n FROM tap_schema.tables, mine WHERE origin <> 'standard'";
    expect(await plainSql(env, kept)).toEqual([{ bare_name: 'mine', n: 7 }]);
    expect(jobsIn(env)).toEqual([]);
  });

  itWith('minio')('carries results into a bucket, and out of it', async () => {
    const [port, HOME, secret] = [
      await freePort(),
      scratchFolder(),
      randomBytes(8).toString('hex'),
    ];
    const minio = launch(
      shared.paths.minio,
      ['server', '--address', `127.0.0.1:${port}`, join(HOME, 'data')],
      {
        env: {
          HOME,
          MINIO_ROOT_USER: 'almagest',
          MINIO_ROOT_PASSWORD: secret,
          MINIO_BROWSER: 'off',
          MINIO_UPDATE: 'off',
        },
      },
    );
    try {
      const endpoint = `http://127.0.0.1:${port}`;
      const credentials = { accessKeyId: 'almagest', secretAccessKey: secret };
      const s3 = new S3Client({ endpoint, region: 'us-east-1', credentials });
      await until(() =>
        s3.send(new CreateBucketCommand({ Bucket: 'results' })).catch(() => undefined),
      );
      const env = {
        ...(await newInstallation(owner)),
        ALMAGEST_S3_URL: 's3://results/here',
        ALMAGEST_S3_ENDPOINT: endpoint,
        ALMAGEST_S3_ACCESS_KEY_ID: 'almagest',
        ALMAGEST_S3_SECRET_ACCESS_KEY: secret,
      };
      const second = scratchFolder();
      await succeeds(env, 'restore', folder);
      await succeeds(env, 'backup', second);
      expect(existsSync(join(env.ALMAGEST_HOME, 'store'))).toBe(false);
      const jobFilesIn = (backup: string) =>
        readFileSync(join(backup, 'SHA256SUMS'), 'utf8')
          .match(/.* store\/.*/g)
          ?.sort();
      expect(jobFilesIn(second)).toHaveLength(3);
      expect(jobFilesIn(second)).toEqual(jobFilesIn(folder));
    } finally {
      await minio.stop('SIGKILL');
    }
  });
});

it("leaves an earlier version's database as it is, and upgrades it when it is restored", async () => {
  const fixture = join(ROOT, 'e2e/compatibility/releases/11d058f');
  const release = JSON.parse(readFileSync(join(fixture, 'release.json'), 'utf8'));
  const [{ env: earlier }, env] = [
    await asReleaseLeftIt(owner, fixture, release),
    await newInstallation(owner),
  ];
  const migrationsIn = (settings: Settings) =>
    plainSql(settings, 'SELECT name FROM almagest.migrations ORDER BY id');
  const [folder, before] = [scratchFolder(), await migrationsIn(earlier)];
  await succeeds(earlier, 'backup', folder);
  expect(await migrationsIn(earlier)).toEqual(before);

  expect(await succeeds(env, 'restore', folder)).toContain('the archive was upgraded');
  expect(await migrationsIn(env)).toEqual(
    (await owner.query('SELECT name FROM almagest.migrations ORDER BY id')).rows,
  );
  const stars = 'TABLE archive.stars ORDER BY 1';
  expect(await plainSql(env, stars)).toEqual(await plainSql(earlier, stars));

  await plainSql(
    env,
    "INSERT INTO almagest.migrations (timestamp, name) VALUES (9999999999999, 'Later')",
  );
  expect(await almagest(env, 'tables')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('later version of Almagest'),
  });
});
