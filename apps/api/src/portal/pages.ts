import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, extname, join, relative, sep } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Config } from '@almagest/archive';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { basePathOf } from '../http/base-path';
import { acceptsGzip } from '../http/compression';
import { relocate } from './relocation';

const FOLDER = join(dirname(require.resolve('@almagest/portal/package.json')), 'dist');

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};

interface Page {
  readonly headers: Record<string, string>;
  readonly plain: Buffer;
  readonly gzipped: Buffer;
}

/** A page's Content-Security-Policy. It allows the inline scripts that Next.js wrote, by hash, and no others. */
function policyFor(html: string): string {
  const hashes = [...html.matchAll(/<script[^>]*>(?!<)(.*?)<\/script>/gs)].map(
    ([, script = '']) => `'sha256-${createHash('sha256').update(script).digest('base64')}'`,
  );
  // A page calls the service, and the SAMP hub on the user's own computer.
  const connections = `'self' http://127.0.0.1:21012/`;
  // The editor and the plots write their own style elements.
  return `default-src 'self'; script-src 'self' ${hashes.join(' ')}; style-src 'self' 'unsafe-inline'; img-src 'self' data:; connect-src ${connections}; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'`;
}

function load(name: string, basePath: string): Page {
  const plain = relocate(readFileSync(join(FOLDER, name)), basePath);
  const headers = {
    'content-type': TYPES[extname(name)] ?? 'text/plain; charset=utf-8',
    // A file in _next/static gets a new name whenever it changes, so browsers may keep it.
    'cache-control': name.startsWith('_next/static/')
      ? 'public, max-age=31536000, immutable'
      : 'no-cache',
    ...(name.endsWith('.html') && {
      'content-security-policy': policyFor(plain.toString()),
      'referrer-policy': 'strict-origin',
    }),
  };
  return { headers, plain, gzipped: gzipSync(plain) };
}

/** The portal's files, each read when it is first asked for. */
export class PortalPages {
  private readonly basePath: string;
  private readonly loaded = new Map<string, Page>();

  constructor(config: Config) {
    this.basePath = basePathOf(config);
  }

  send(reply: FastifyReply, name: string): FastifyReply {
    const page = this.loaded.get(name) ?? load(name, this.basePath);
    this.loaded.set(name, page);
    reply.headers(page.headers);
    return acceptsGzip(reply.request)
      ? reply.header('content-encoding', 'gzip').send(page.gzipped)
      : reply.send(page.plain);
  }

  /** Each file gets its own route, so no request names a path on the disk. */
  addRoutes(fastify: FastifyInstance): void {
    for (const entry of readdirSync(FOLDER, { recursive: true, withFileTypes: true })) {
      if (!entry.isFile()) continue;
      const name = relative(FOLDER, join(entry.parentPath, entry.name)).replaceAll(sep, '/');
      fastify.get(
        `/${name.replace(/(^index)?\.html$/, '')}`,
        { config: { ignoresCredentials: true } },
        (_, reply) => this.send(reply, name),
      );
    }
  }
}
