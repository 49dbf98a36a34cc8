import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { environmentFor, unpackPackages } from './debian-packages';
import { freePort } from './processes';
import { answersPing, launch, passwordFor, redisUrl, type Host } from './server';

export async function unpackRedis({ instance, progress }: Host): Promise<void> {
  const root = join(instance.home, 'packages', 'redis');
  if (existsSync(root)) return;
  progress('Downloading Redis…');
  await unpackPackages(root, { choose: () => Promise.resolve(['redis-server', 'redis-tools']) });
}

/** Starts the unpacked Redis, and gives its URL. It saves nothing: PostgreSQL is the record of jobs. */
export async function startRedis(host: Host): Promise<string> {
  const { home } = host.instance;
  const root = join(home, 'packages', 'redis');
  const password = passwordFor('redis', home);
  const port = await freePort();
  const configuration = join(home, 'redis.conf');
  writeFileSync(configuration, `bind 127.0.0.1\nport ${port}\nrequirepass ${password}\nsave ""\n`, {
    mode: 0o600,
  });
  await launch(host, {
    name: 'Redis',
    command: join(root, 'usr/bin/redis-server'),
    args: [configuration],
    options: { cwd: home, env: await environmentFor(root) },
    stopSignal: 'SIGTERM',
    isReady: () => answersPing(port),
  });
  return redisUrl(password, port);
}
