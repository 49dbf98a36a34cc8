import type { PublishedTable } from '@almagest/archive';
import { chooseLoadMode } from './load-mode';

function choose(origin: string, flags: string) {
  const existing = { schema: 'archive', name: 'frames', origin } as PublishedTable;
  return chooseLoadMode(origin === 'absent' ? undefined : existing, {
    append: flags.includes('--append'),
    replace: flags.includes('--replace'),
    headers: flags.includes('--headers'),
  });
}

it.each([
  ['absent', '', 'create'],
  ['absent', '--append', 'create'],
  ['absent', '--headers', 'create'],
  ['files', '--append', 'append'],
  ['files', '--replace', 'create'],
  ['files', '--headers --replace', 'create'],
  ['headers', '--headers', 'append'],
  ['headers', '--append', 'append'],
  ['headers', '--headers --replace', 'create'],
])('table: %s, flags: "%s" -> %s', (origin, flags, mode) => {
  expect(choose(origin, flags)).toBe(mode);
});

it.each([
  ['files', '', 'frames exists already'],
  ['headers', '', 'frames exists already'],
  ['files', '--headers', 'frames was not made from headers'],
  ['files', '--headers --append', 'frames was not made from headers'],
  ['adopted', '--replace', 'frames is your own'],
  ['adopted', '--headers', 'frames is your own'],
  ['standard', '--replace', 'frames is made from the mappings of other tables'],
])('table: %s, flags: "%s" -> refused, as %s', (origin, flags, message) => {
  expect(() => choose(origin, flags)).toThrow(message);
});
