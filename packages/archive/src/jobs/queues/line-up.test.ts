import { assignTurns } from './line-up';

/** A job's name says what it is: `idle` leads an idle lane, and `hurt` was interrupted. */
function turnsOf(names: string, running: number, { maxRunning = 16, isContested = true } = {}) {
  const waiting = names.split(' ').map((id) => ({
    id,
    kind: 'query',
    leadsIdleLane: id.startsWith('idle'),
    interruptions: id.startsWith('hurt') ? 1 : 0,
  }));
  return assignTurns({ waiting, running, isContested }, maxRunning);
}

it('puts the jobs of a caller with fewer running ahead of those of a caller with more', () => {
  expect(turnsOf('a b c', 0).map(({ priority }) => priority)).toEqual([1, 2, 3]);
  expect(turnsOf('a b c', 5).map(({ priority }) => priority)).toEqual([6, 7, 8]);
});

it('has no more jobs ready than the caller may still start', () => {
  const ready = (running: number) =>
    turnsOf('a b c', running, { maxRunning: 3 }).map(({ isReady }) => isReady);
  expect(ready(1)).toEqual([true, true, false]);
  expect(ready(3)).toEqual([false, false, false]);
});

it('lets no interrupted job hold up the one behind it', () => {
  const turns = turnsOf('hurt a b', 2, { maxRunning: 3 });
  expect(turns.map(({ isReady }) => isReady)).toEqual([true, true, false]);
});

it.each([
  ['idle1 idle2 a', 0, {}, ['idle-caller', 'idle-lane', undefined]],
  ['idle a', 1, {}, ['idle-lane', undefined]],
  ['idle', 3, { maxRunning: 3 }, [undefined]],
  ['idle', 0, { isContested: false }, [undefined]],
])('asks for spare places for "%s" with %d running and %j', (names, running, options, places) => {
  expect(turnsOf(names, running, options).map(({ sparePlace }) => sparePlace)).toEqual(places);
});
