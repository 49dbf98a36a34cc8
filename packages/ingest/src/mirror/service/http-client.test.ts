import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { gzipSync } from 'node:zlib';
import { PassingFault, TimeoutFault } from './faults';
import { HttpClient, type HttpRequest } from './http-client';

let listener: RequestListener;
const server = createServer((request, response) => listener(request, response));
beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => server.close().closeAllConnections());

function send(options: Partial<HttpRequest> = {}) {
  const url = new URL(`http://127.0.0.1:${(server.address() as AddressInfo).port}/old/sync`);
  return new HttpClient(tmpdir()).send(
    { method: 'POST', url, form: { QUERY: 'a&b' }, ...options },
    undefined,
    async ({ body, location }) => location?.pathname ?? String(await body.read(0, 100)),
  );
}

/** Redirects the first address, and echoes what comes to any other. */
function redirect(status: number, location: string) {
  listener = async (request, response) => {
    const body = (await request.toArray()).join('');
    if (request.url === '/old/sync') response.writeHead(status, { location }).end();
    else response.end(`${request.method} ${request.url} ${body}`);
  };
}

it.each([301, 302, 303, 307, 308])(
  'repeats the query where a %i says that the service is',
  async (status) => {
    redirect(status, '/new/sync');
    expect(await send()).toBe('POST /new/sync QUERY=a%26b');
  },
);

it.each([302, 303])(
  'gets the result to which a %i points, or gives its address',
  async (status) => {
    redirect(status, '/results/7.xml');
    expect(await send()).toBe('GET /results/7.xml ');
    expect(await send({ wantsLocation: true })).toBe('/results/7.xml');
  },
);

it.each([
  ['/old/sync', 'more than 10 times'],
  ['ftp://127.0.0.1/sync', 'other than HTTP'],
])('refuses a redirect to %s', async (location, cause) => {
  redirect(301, location);
  await expect(send()).rejects.toThrow(cause);
});

it('unpacks gzip, and notices if that is cut short', async () => {
  let packed = gzipSync('rows');
  listener = (_, response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(packed);
  expect(await send()).toBe('rows');
  packed = packed.subarray(0, -4);
  await expect(send()).rejects.toThrow(PassingFault);
});

it.each([
  ['says nothing', ''],
  ['stops in a body of no stated length', 'HTTP/1.1 200 OK\r\n\r\n<VOTABLE>'],
])('ends at its deadline if the service %s', async (_, sent) => {
  listener = ({ socket }) => socket.write(sent);
  await expect(send({ deadlineSeconds: 0.1 })).rejects.toThrow(TimeoutFault);
});
