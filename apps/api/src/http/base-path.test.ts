import { basePathOf, withoutBasePath } from './base-path';

it.each([
  [undefined, ''],
  ['https://obs.example', ''],
  ['https://obs.example:8443/archive', '/archive'],
  ['https://obs.example/~vo/data-1.0', '/~vo/data-1.0'],
  ['https://obs.example/données', '/donn%C3%A9es'],
  ['https://obs.example/"><script>', '/%22%3E%3Cscript%3E'],
])('finds the base path of %s', (publicUrl, path) => {
  expect(basePathOf({ publicUrl })).toBe(path);
});

it.each(["/it's", '/a;b', '/a&amp', '/$(id)', '//other.example'])('refuses the path %s', (path) => {
  expect(() => basePathOf({ publicUrl: `https://obs.example${path}` })).toThrow(
    'The path of PUBLIC_URL cannot be',
  );
});

it.each([
  ['/archive/tap/sync?query=/archive', '/tap/sync?query=/archive'],
  ['/archive/', '/'],
  ['/archive', '/'],
  ['/archive?at=M31', '/?at=M31'],
  ['/archive/archive/tap', '/archive/tap'],
  ['/archives/tap', undefined],
  ['/tap/archive', undefined],
])('takes the base path off %s', (url, rest) => {
  expect(withoutBasePath(url, '/archive')).toBe(rest);
});
