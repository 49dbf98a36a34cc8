import type { Parameters } from '@almagest/archive';
import type { FastifyInstance, FastifyRequest } from 'fastify';

/** A request's parameters, from its URL and its form. As DALI says, names ignore letter case. */
export class RequestParameters {
  private readonly values = new Map<string, string[]>();

  constructor(pairs: Iterable<readonly [string, string]>) {
    for (const [name, value] of pairs) {
      const key = name.toLowerCase();
      if (!this.values.get(key)?.push(value)) this.values.set(key, [value]);
    }
  }

  static of({ url, body }: FastifyRequest): RequestParameters {
    return new RequestParameters([
      ...queryOf(url),
      ...(body instanceof URLSearchParams ? body : []),
    ]);
  }

  /** The first value: astroquery sends a second FORMAT, which describes its upload. */
  get(name: string): string | undefined {
    return this.all(name)[0];
  }

  all(name: string): readonly string[] {
    return this.values.get(name) ?? [];
  }

  without(...names: string[]): Parameters {
    const kept = [...this.values.keys()].filter((name) => !names.includes(name));
    return Object.fromEntries(kept.map((name) => [name, this.get(name)]));
  }
}

export function queryOf(url: string): URLSearchParams {
  const start = url.indexOf('?');
  return new URLSearchParams(start < 0 ? '' : url.slice(start));
}

export function acceptForms(fastify: FastifyInstance): void {
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser(
    'application/x-www-form-urlencoded',
    { parseAs: 'string' },
    (_, body, done) => {
      done(null, new URLSearchParams(body as string));
    },
  );
}
