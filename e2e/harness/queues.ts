import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { until } from './processes';

/** Looks into a Redis that one installation has to itself, as an operator's dashboard would. */
export async function withQueue<T>(url: string, name: string, use: (queue: Queue) => Promise<T>) {
  const connection = new Redis(url);
  try {
    const key = await until(async () => (await connection.keys(`*:${name}:meta`))[0]);
    const queue = new Queue(name, { connection, prefix: key.split(':')[0], skipMetasUpdate: true });
    return await use(queue).finally(() => queue.close());
  } finally {
    connection.disconnect();
  }
}

export async function emptyRedis(url: string) {
  const connection = new Redis(url);
  await connection.flushall().finally(() => connection.disconnect());
}
