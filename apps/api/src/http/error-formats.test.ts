import 'reflect-metadata';
import type { FastifyRequest } from 'fastify';
import { ErrorFormats, ErrorsUnder } from './error-formats';

const format = (mediaType: string) => ({ mediaType, write: () => '' });
const [CONE, OTHER, FALLBACK] = ['cone', 'other', 'fallback'].map(format);

@ErrorsUnder('scs', CONE)
class ConeModule {
  readonly name = 'cone';
}

@ErrorsUnder('scs', OTHER)
class RivalModule {
  readonly name = 'rival';
}

const formatOf = (url: string, route?: string) =>
  new ErrorFormats([ConeModule], FALLBACK).of({
    url,
    routeOptions: { url: route },
  } as FastifyRequest);

it.each(['/scs', '/scs?RA=1', '//scs/no/route', '/scs/%zz'])(
  "gives %s its module's format, though no route matched",
  (url) => {
    expect(formatOf(url)).toBe(CONE);
  },
);

it.each(['/', '/scsx', '/SCS', '/tap/scs', '*'])('gives %s the fallback', (url) => {
  expect(formatOf(url)).toBe(FALLBACK);
});

it('goes by the route that matched, however the address was spelled', () => {
  expect(formatOf('/%73cs/stars', '/scs/:table')).toBe(CONE);
});

it('refuses two formats for one address', () => {
  expect(() => new ErrorFormats([ConeModule, RivalModule], FALLBACK)).toThrow(
    'RivalModule declares a second error format for /scs',
  );
});
