import { readRange } from './ranges';

// The first three follow RFC 9110, section 14.1.2, on a file of 10,000 bytes.
it.each([
  ['bytes=0-499', 0, 499],
  ['bytes=-500', 9500, 9999],
  ['bytes=9500-', 9500, 9999],
  ['bytes=9999-20000', 9999, 9999],
  ['bytes=-20000', 0, 9999],
])('reads %s as the bytes %i to %i', (header, start, end) => {
  expect(readRange(header, 10_000)).toEqual({ start, end });
});

it.each([undefined, 'bytes=0-0,-1', 'bytes=5-2', 'bytes=-', 'bytes=a-b', 'rows=0-1'])(
  'ignores %s',
  (header) => {
    expect(readRange(header, 10_000)).toBeUndefined();
  },
);

it.each([
  ['bytes=10000-', 10_000],
  ['bytes=-0', 10_000],
  ['bytes=0-', 0],
])('finds nothing to send for %s of %i bytes', (header, size) => {
  const range = readRange(header, size);
  expect(range && range.start > range.end).toBe(true);
});
