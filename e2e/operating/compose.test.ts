import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readConfig } from '@almagest/archive';
import { postgresSettings } from '@almagest/local-stack';
import { parse } from 'yaml';
import { newInstallation, ownerConnection } from '../harness/database';
import { describeWith } from '../harness/needs';
import { ALMAGEST, freePort, launch, ROOT, run } from '../harness/processes';
import { scratchFolder, sharedSettings } from '../harness/shared';
import { outcomeOf, TapClient } from '../harness/tap-client';

const owner = ownerConnection();

const PASSWORDS = 'POSTGRES_PASSWORD=a\nREDIS_PASSWORD=b\n';

function composeConfig(settings: string) {
  const cwd = scratchFolder();
  cpSync(join(ROOT, 'infra'), cwd, { recursive: true });
  writeFileSync(join(cwd, '.env'), settings);
  return run('docker-compose', ['-f', 'compose.yaml', 'config'], { cwd });
}

describeWith('docker-compose')('the compose file', () => {
  it('has no default password', async () => {
    expect(await composeConfig('')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('set it in .env'),
    });
  });

  it.each([
    ['', 2 * 2 ** 30],
    ['ALMAGEST_BACKEND_MEMORY_BYTES=5000000000', 5e9],
  ])("caps the memory of PostgreSQL's processes, given '%s'", async (setting, bytes) => {
    const { stdout } = await composeConfig(`${PASSWORDS}${setting}\n`);
    expect(parse(stdout).services.postgres.ulimits).toEqual({ data: bytes });
  });

  it('gives PostgreSQL the settings that start gives it, and the image its client programs', async () => {
    const { postgres } = parse((await composeConfig(PASSWORDS)).stdout).services;
    const declared = postgresSettings(readConfig({}), 8 * 2 ** 30);
    expect(postgres.command.split(' -c ')).toEqual([
      'postgres',
      ...Object.entries(declared).map(([name, value]) => `${name}=${value}`),
    ]);
    const [server, client] = ['postgres/Dockerfile', 'Dockerfile'].map((path) =>
      readFileSync(join(ROOT, 'infra', path), 'utf8'),
    );
    expect(client).toContain(`postgresql-client-${/^FROM postgres:(\d+)/m.exec(server)?.[1]} `);
  });

  it('mounts the folders that .env names, and gives only the proxy a port', async () => {
    const folders = ['FRAMES', 'ARCHIVE', 'BACKUP'].map(
      (name) => `ALMAGEST_${name}_FOLDER=/srv/${name}\n`,
    );
    const { services } = parse((await composeConfig(PASSWORDS + folders.join(''))).stdout);
    expect(services.api.volumes.toSorted()).toEqual(['/srv/FRAMES:/frames:ro', 'data:/data:rw']);
    expect(services.worker.volumes.toSorted()).toEqual([
      '/srv/ARCHIVE:/archive:ro',
      '/srv/BACKUP:/backups:rw',
      '/srv/FRAMES:/frames:ro',
      'data:/data:rw',
    ]);
    expect(Object.keys(services).filter((name) => services[name].ports)).toEqual(['proxy']);
  });

  it('gives commands, settings and health checks with which the API and a worker run', async () => {
    // Not random: compose prints a value such as 9e48 without quotes, which reads back as a number.
    const [password, redisPassword] = ['for-postgres', 'for-redis'];
    const { stdout } = await composeConfig(
      `POSTGRES_PASSWORD=${password}\nREDIS_PASSWORD=${redisPassword}\nALMAGEST_SITE_NAME=Ours\n`,
    );
    const { api, worker, postgres, redis } = parse(stdout).services;
    expect(postgres.environment).toEqual({
      POSTGRES_USER: 'almagest',
      POSTGRES_PASSWORD: password,
    });
    expect(redis.environment).toEqual({ REDISCLI_AUTH: redisPassword });
    expect(worker.environment).toEqual(api.environment);
    expect(api.environment).toMatchObject({
      DATABASE_URL: `postgres://almagest:${password}@postgres:5432/almagest`,
      REDIS_URL: `redis://:${redisPassword}@redis:6379`,
    });
    for (const { volumes } of [api, worker])
      expect(volumes).toContain(`data:${api.environment.ALMAGEST_HOME}:rw`);

    // Only what Docker's network and volume would provide is replaced.
    const PORT = String(await freePort());
    const env = {
      ...api.environment,
      ...(await newInstallation(owner)),
      REDIS_URL: sharedSettings().REDIS_URL,
      HOST: '127.0.0.1',
      PORT,
    };
    const children = [api, worker].map(({ command }) =>
      launch('node', [ALMAGEST, ...command], { env }),
    );
    try {
      await Promise.all([children[0].prints('listening'), children[1].prints('waiting')]);
      const tap = new TapClient(`http://127.0.0.1:${PORT}/tap`);
      expect(
        await outcomeOf(await tap.submit({ query: 'select * from tap_schema.keys', phase: 'RUN' })),
      ).toBe('COMPLETED');
      expect(await (await fetch(new URL('/api/site', tap.url))).json()).toMatchObject({
        name: 'Ours',
      });
      for (const [, program, ...args] of [api, worker].map(({ healthcheck }) => healthcheck.test))
        expect(await run(program === 'almagest' ? ALMAGEST : program, args, { env })).toMatchObject(
          { status: 0 },
        );
    } finally {
      await Promise.all(children.map((child) => child.stop()));
    }
  });
});
