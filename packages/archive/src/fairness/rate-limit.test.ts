import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { RateLimit } from './rate-limit';

it('reports no outage when it is closed while Redis is still greeting it', async () => {
  const logged = jest.spyOn(process.stderr, 'write').mockReturnValue(true);
  const slowRedis = createServer({ allowHalfOpen: true }).listen(0, '127.0.0.1');
  await once(slowRedis, 'listening');
  const { port } = slowRedis.address() as AddressInfo;
  const limit = new RateLimit(10, `redis://127.0.0.1:${port}`, 'test');

  limit.admit('someone');
  const [socket] = (await once(slowRedis, 'connection')) as [Socket];
  let greeting = '';
  await once(
    socket.on('data', (piece) => (greeting += piece)),
    'data',
  );
  limit.close();
  await once(socket, 'end');
  socket.end('+OK\r\n'.repeat(greeting.split(/^\*/m).length - 1));
  await once(slowRedis.close(), 'close');
  // The client reads those answers in the next turns of the event loop.
  await new Promise((resolve) => setTimeout(resolve, 50));

  expect(logged).not.toHaveBeenCalled();
  logged.mockRestore();
});
