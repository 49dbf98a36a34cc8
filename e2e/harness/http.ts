import { once } from 'node:events';
import {
  createServer,
  request,
  type IncomingMessage,
  type RequestListener,
  type RequestOptions,
} from 'node:http';
import { connect, type AddressInfo } from 'node:net';

/** A request with exactly these headers, and its answer as it came. */
export async function rawRequest(
  url: string,
  options: RequestOptions = {},
  body: (string | Buffer)[] = [],
) {
  const sent = request(url, { ...options, agent: false });
  sent.on('error', () => undefined);
  for (const piece of body) sent.write(piece);
  const [response] = (await once(sent.end(), 'response')) as [IncomingMessage];
  const chunks: Buffer[] = [];
  await new Promise((resolve) =>
    response
      .on('data', (chunk) => chunks.push(chunk))
      .on('error', resolve)
      .on('close', resolve),
  );
  const bytes = Buffer.concat(chunks);
  return {
    status: response.statusCode,
    headers: response.headers,
    complete: response.complete,
    bytes,
    text: bytes.toString(),
  };
}

/** A connection on which a POST's head has been sent, and nothing of its body. */
export function beginPost(url: string, headers: Record<string, string | number>) {
  const { host, hostname, port, pathname, search } = new URL(url);
  const lines = Object.entries({ host, ...headers }).map(([name, value]) => `${name}: ${value}`);
  const socket = connect(Number(port), hostname);
  socket.write([`POST ${pathname}${search} HTTP/1.1`, ...lines, '', ''].join('\r\n'));
  return socket;
}

/** A server on loopback for the length of a suite. */
export function mockServer(listener: RequestListener) {
  const mock = { host: '', requests: [] as string[] };
  const server = createServer((incoming, response) => {
    mock.requests.push(incoming.url ?? '');
    listener(incoming, response);
  });
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    mock.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  });
  afterAll(() => server.close().closeAllConnections());
  return mock;
}
