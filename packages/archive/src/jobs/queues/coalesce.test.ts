import { setImmediate as settle } from 'node:timers/promises';
import { coalesce } from './coalesce';

function recordedRuns() {
  const runs: { key: string; end: (result: string) => void; fail: (error: Error) => void }[] = [];
  const request = coalesce(
    (key) => new Promise<string>((end, fail) => runs.push({ key, end, fail })),
  );
  return { runs, request };
}

it('answers all calls that come during a run with one later run', async () => {
  const { runs, request } = recordedRuns();
  const answers = Promise.all(['a', 'a', 'b', 'a'].map((key) => request(key)));
  expect(runs.map(({ key }) => key)).toEqual(['a', 'b']);
  runs[0].end('first');
  runs[1].end('other');
  await settle();
  runs[2].end('second');
  expect(await answers).toEqual(['first', 'second', 'other', 'second']);
  expect(runs).toHaveLength(3);
});

it('runs again after a failure', async () => {
  const { runs, request } = recordedRuns();
  const [failing, next] = [request('a'), request('a')];
  runs[0].fail(new Error('down'));
  await expect(failing).rejects.toThrow('down');
  await settle();
  runs[1].end('up');
  expect(await next).toBe('up');
});
