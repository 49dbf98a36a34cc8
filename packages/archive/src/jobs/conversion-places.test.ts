import { setImmediate as settle } from 'node:timers/promises';
import { ConversionPlaces } from './conversion-places';

function ask(places: ConversionPlaces, caller: string) {
  const hangUp = new AbortController();
  const request = { state: 'waiting', end: () => {}, hangUp: () => hangUp.abort() };
  const work = () =>
    new Promise<void>((end) => void Object.assign(request, { state: 'running', end }));
  places.run(caller, hangUp.signal, work).then(
    () => (request.state = 'done'),
    (error) => (request.state = error.kind ?? 'left'),
  );
  return request;
}

it('runs two for each caller, has the next wait in order, and refuses the rest', async () => {
  const places = new ConversionPlaces(2);
  const requests = [...'aaaaab'].map((caller) => ask(places, caller));
  const states = () => settle().then(() => requests.map(({ state }) => state).join(' '));
  expect(await states()).toBe('running running waiting waiting too-many running');

  requests[0].hangUp();
  requests[2].hangUp();
  expect(await states()).toBe('running running left waiting too-many running');

  requests[0].end();
  requests.push(ask(places, 'a'));
  expect(await states()).toBe('done running left running too-many running waiting');
});
