import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  CreateBucketCommand,
  ListMultipartUploadsCommand,
  ListObjectsV2Command,
  S3Client,
} from '@aws-sdk/client-s3';
import { extraProcesses, newInstallation, ownerConnection } from '../harness/database';
import { mockServer } from '../harness/http';
import { itWith } from '../harness/needs';
import { ALMAGEST, freePort, launch, run, until } from '../harness/processes';
import { scratchFolder, shared, sharedSettings } from '../harness/shared';
import { outcomeOf, textOf, uploading } from '../harness/tap-client';
import { pause, publishWaitingViews } from '../harness/waiting-views';

const owner = ownerConnection();
const processes = extraProcesses();
const doctor = (settings: object) =>
  run('node', [ALMAGEST, 'doctor'], { env: { ...sharedSettings(), ...settings } });

const KEY = { id: 'almagest', secret: randomUUID() };

function bucketAt(host: string) {
  return {
    ALMAGEST_S3_URL: 's3://results/here',
    ALMAGEST_S3_ENDPOINT: `http://${host}`,
    ALMAGEST_S3_ACCESS_KEY_ID: KEY.id,
    ALMAGEST_S3_SECRET_ACCESS_KEY: KEY.secret,
  };
}

let settings: Record<string, string>;
beforeEach(async () => {
  settings = await newInstallation(owner);
  await publishWaitingViews(settings);
});

describe('an S3 store', () => {
  let server: ReturnType<typeof launch> | undefined;
  afterAll(() => server?.stop());
  const full = mockServer((request, response) =>
    request
      .resume()
      .on('end', () =>
        response
          .writeHead(403)
          .end('<Error><Code>QuotaExceeded</Code><Message>The bucket is full</Message></Error>'),
      ),
  );

  itWith('minio')(
    'carries uploads and results between processes that share no folder',
    async () => {
      const [port, HOME] = [await freePort(), scratchFolder()];
      server = launch(
        shared.paths.minio,
        ['server', '--address', `127.0.0.1:${port}`, join(HOME, 'data')],
        {
          env: {
            HOME,
            MINIO_ROOT_USER: KEY.id,
            MINIO_ROOT_PASSWORD: KEY.secret,
            MINIO_BROWSER: 'off',
            MINIO_UPDATE: 'off',
          },
        },
      );
      const s3 = new S3Client({
        endpoint: `http://127.0.0.1:${port}`,
        region: 'us-east-1',
        credentials: { accessKeyId: KEY.id, secretAccessKey: KEY.secret },
      });
      const Bucket = 'results';
      await until(() => s3.send(new CreateBucketCommand({ Bucket })).catch(() => undefined));
      const bucket = { ...settings, ...bucketAt(`127.0.0.1:${port}`) };
      const [tap] = await Promise.all([
        processes.api(bucket),
        processes.worker({ ...bucket, ALMAGEST_HOME: scratchFolder() }),
      ]);

      // 20 MB, which takes more than one part.
      const query =
        'select n, rpad from numbers, (select cast(k as char(1000)) as rpad from tap_upload.t) as padded order by n';
      const job = await tap.submit({ query, format: 'tsv', phase: 'RUN', ...uploading('k\nx\n') });
      expect(await outcomeOf(job)).toBe('COMPLETED');
      const expected = `n\trpad\n${Array.from({ length: 20_000 }, (_, n) => `${n + 1}\t${'x'.padEnd(1000)}\n`).join('')}`;
      expect((await textOf(`${job}/results/result`)) === expected).toBe(true);
      expect(
        await (await fetch(`${job}/results/result`, { headers: { range: 'bytes=2-9' } })).text(),
      ).toBe('rpad\n1\tx');
      expect(JSON.parse(await textOf(`${job}/results/result?format=json`)).data).toHaveLength(
        20_000,
      );

      const failed = await tap.submit({
        query: 'select 1 / (n - 15000) from numbers',
        phase: 'RUN',
      });
      expect([await outcomeOf(failed), await textOf(`${failed}/error`)]).toEqual([
        'ERROR',
        expect.stringContaining('Division by zero'),
      ]);
      expect(await doctor(bucket)).toMatchObject({
        status: 0,
        stdout: expect.stringMatching(/ok {4}Result store: s3:[^]*ok {4}Workers: 1 running/),
      });
      const objects = async () => (await s3.send(new ListObjectsV2Command({ Bucket }))).KeyCount;
      expect(await objects()).toBe(3);
      await fetch(job, { method: 'DELETE' });
      expect(await objects()).toBe(0);
      expect((await s3.send(new ListMultipartUploadsCommand({ Bucket }))).Uploads).toBeUndefined();
      s3.destroy();
    },
  );

  it('that is full fails the job with that reason', async () => {
    const bucket = { ...settings, ...bucketAt(full.host) };
    const [tap] = await Promise.all([processes.api(bucket), processes.worker(bucket)]);
    const job = await tap.submit(pause(0));
    expect([await outcomeOf(job), await textOf(`${job}/error`)]).toEqual([
      'ERROR',
      expect.stringContaining('storage cannot be written to (QuotaExceeded)'),
    ]);
    expect(await tap.column(pause(0).query)).toEqual([0]);
  });
});

it('a folder that is unwritable, or too small, fails the job with that reason and harms nothing else', async () => {
  const store = join(settings.ALMAGEST_HOME, 'store');
  // Root could write whatever the folder's mode, so a file stands in its way.
  mkdirSync(store);
  writeFileSync(join(store, 'drafts'), '');
  const worker = launch('sh', ['-c', `ulimit -f 100; exec node "${ALMAGEST}" worker`], {
    env: { ...sharedSettings(), ...settings },
  });
  try {
    const [tap] = await Promise.all([processes.api(settings), worker.prints('waiting')]);
    const errorOf = async (job: string) =>
      (await outcomeOf(job)) === 'ERROR' && textOf(`${job}/error`);
    expect(await errorOf(await tap.submit(pause(0)))).toContain('storage cannot be written to');
    expect(await tap.column(pause(0).query)).toEqual([0]);
    expect(
      await doctor({ ...settings, REDIS_URL: sharedSettings().REDIS_URL.replace('@', 'x@') }),
    ).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(
        /FAIL {2}Result store: .* writable[^]*FAIL {2}Redis: WRONGPASS.*REDIS_URL[^]*ok {4}PostgreSQL/,
      ),
    });

    rmSync(join(store, 'drafts'));
    const earlier = await tap.submit(pause(0));
    expect(await outcomeOf(earlier)).toBe('COMPLETED');
    expect(
      await errorOf(await tap.submit({ query: 'select n from numbers', phase: 'RUN' })),
    ).toContain('storage cannot hold so large a file');
    await until(() => readdirSync(join(store, 'drafts')).length === 0);
    expect(await textOf(`${earlier}/results/result`)).toBe('waited\r\n0\r\n');
    expect(await outcomeOf(await tap.submit(pause(0)))).toBe('COMPLETED');
  } finally {
    await worker.stop();
  }
});
