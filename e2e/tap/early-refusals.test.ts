import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { beginPost } from '../harness/http';
import { tap } from '../harness/shared';
import { errorIn } from '../harness/tap-client';

/** More than the buffers of both sockets hold. */
const BODY = Buffer.alloc(40 * 2 ** 20, 'x');
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

/** Sends all before it reads anything, as Python's http.client does for astroquery. */
async function answerTo(path: string, headers: Record<string, string>) {
  const isChunked = 'transfer-encoding' in headers;
  const socket = beginPost(`${tap.url}${path}`, {
    connection: 'close',
    ...(!isChunked && { 'content-length': BODY.length }),
    ...headers,
  });
  const body = isChunked ? `${BODY.length.toString(16)}\r\n${BODY}\r\n0\r\n\r\n` : BODY;
  await new Promise((resolve, reject) =>
    socket.on('error', reject).write(body, (error) => (error ? reject(error) : resolve(null))),
  );
  const answer = await text(socket);
  return [Number(answer.split(' ')[1]), errorIn(answer)];
}

it.each([
  ['a form past the limit', FORM, 413, '1048576'],
  ['a form of unstated length', { ...FORM, 'transfer-encoding': 'chunked' }, 413, '1048576'],
  ['a broken multipart form', { 'content-type': 'multipart/form-data' }, 400, 'is broken'],
  ['a body that is no form', { 'content-type': 'text/csv' }, 415, 'as a form'],
  ['a wrong token', { ...FORM, authorization: 'Bearer wrong' }, 401, 'token'],
])('tells a caller that is still sending about %s', async (_, headers, status, cause) => {
  expect(await answerTo('/sync', headers)).toEqual([status, expect.stringContaining(cause)]);
});

it('tells a caller that is still sending a URL about its limit', async () => {
  expect(await answerTo(`/sync?QUERY=${'x'.repeat(2 ** 18)}`, FORM)).toEqual([
    431,
    expect.stringMatching(/262144 bytes.*POST/),
  ]);
});

it('explains a URL that was sent with its spaces', async () => {
  const { hostname, port } = new URL(tap.url);
  const socket = connect(Number(port), hostname);
  socket.write('GET /tap/sync?QUERY=select 1 HTTP/1.1\r\n\r\n');
  const answer = await text(socket);
  expect(answer).toMatch(/^HTTP\/1.1 400 /);
  expect(errorIn(answer)).toContain('percent-encoded');
});
