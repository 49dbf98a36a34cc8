// One address for the portal and the API, as in production, so that cookies and links work alike.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';
import { pipeline } from 'node:stream';

export const LOOPBACK = '127.0.0.1';

const ignore = () => undefined;

/** A page or file of the portal, or one of Next.js's own routes, which start with `_`. */
function isPortalPath(url) {
  const [, first = ''] = url.split(/[/?]/);
  return (
    first.startsWith('_') ||
    ['src/app', 'public'].some((folder) => existsSync(`apps/portal/${folder}/${first}`))
  );
}

function forward(incoming, response, port) {
  const { method, url: path, rawHeaders: headers } = incoming;
  const outgoing = request({ host: LOOPBACK, port, method, path, headers, agent: false });
  outgoing.on('response', (answer) => {
    response.writeHead(answer.statusCode, answer.rawHeaders);
    pipeline(answer, response, ignore);
  });
  outgoing.on('error', () => {
    if (response.headersSent) return;
    response.writeHead(502, { 'content-type': 'text/plain' });
    response.end('This part of Almagest is not running. The terminal of `npm run dev` says why.\n');
  });
  // A caller that leaves cancels its query.
  response.on('close', () => outgoing.destroy());
  incoming.pipe(outgoing);
}

/** Next.js tells the browser of changes through a WebSocket. */
function forwardUpgrade({ method, url, headers }, socket, head, port) {
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
  const upstream = connect(port, LOOPBACK);
  upstream.write([`${method} ${url} HTTP/1.1`, ...lines, '', ''].join('\r\n'));
  upstream.write(head);
  pipeline(socket, upstream, socket, ignore);
}

/** A request for the API waits for `apiSettled()`, so that a restart does not fail it. */
export async function listenInFront({ host, port }, { apiPort, portalPort, apiSettled }) {
  const server = createServer(async (incoming, response) => {
    if (isPortalPath(incoming.url)) return forward(incoming, response, portalPort);
    await apiSettled();
    if (!response.destroyed) forward(incoming, response, apiPort);
  });
  server.on('upgrade', (...upgrade) => forwardUpgrade(...upgrade, portalPort));
  await once(server.listen(port, host), 'listening').catch((cause) => {
    throw new Error(`${cause.message}. Choose another port, as in: PORT=8081 npm run dev`, {
      cause,
    });
  });
}

export async function freePort() {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
