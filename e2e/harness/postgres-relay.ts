import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

const SIMPLE_QUERY = 'Q'.charCodeAt(0);

/** Stands between a process and PostgreSQL, and sees the statements that it sends. */
export async function relayTo(databaseUrl: string) {
  const target = new URL(databaseUrl);
  const sockets = new Set<Socket>();
  const listeners = new Set<() => void>();
  const querying = new Set<Socket>();
  let selects: string[] = [];

  const server = createServer({ noDelay: true }, (client) => {
    const database = connect({ host: target.hostname, port: Number(target.port), noDelay: true });
    for (const [from, to] of [
      [client, database],
      [database, client],
    ]) {
      sockets.add(from);
      from.on('error', () => undefined).on('close', () => to.destroy());
      from.pipe(to);
    }
    onStatements(client, (text) => {
      selects.push(...(/COPY \((.*)\) TO STDOUT/s.exec(text)?.slice(1) ?? []));
      if (text.startsWith('COPY')) querying.add(client);
      if (text.startsWith('LISTEN')) listeners.add(() => database.unpipe(client).resume());
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = new URL(databaseUrl);
  url.port = String((server.address() as AddressInfo).port);

  return {
    url: url.href,
    /** The SQL of the users' queries since the last call. */
    takeSelects() {
      const taken = selects;
      selects = [];
      return taken;
    },
    /** From now on, the connections that listen for changes hear nothing, and stay open. */
    silenceListeners() {
      for (const silence of listeners) silence();
      return listeners.size;
    },
    /** Drops the connections that have run users' queries, as a faulty network would. */
    cutQueries() {
      for (const socket of querying) socket.destroy();
    },
    listenerCount: () => listeners.size,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

/** Each message but the first begins with a byte for its kind. Then comes its length. */
function onStatements(client: Socket, use: (text: string) => void) {
  let [pending, start] = [Buffer.alloc(0), 0];
  client.on('data', (chunk) => {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= start + 4) {
      const end = start + pending.readInt32BE(start);
      if (pending.length < end) return;
      if (start === 1 && pending[0] === SIMPLE_QUERY) use(pending.toString('utf8', 5, end - 1));
      [pending, start] = [pending.subarray(end), 1];
    }
  });
}
