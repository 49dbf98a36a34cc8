import { SetMetadata, type Type } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';

/** A failure as its caller is told of it. */
export interface Fault {
  readonly status: number;
  readonly message: string;
}

/** How a protocol writes a failure. */
export interface ErrorFormat {
  readonly mediaType: string;
  /** Fastify adds a charset to the media type of a string, and not to that of bytes. */
  readonly write: (fault: Fault) => string | Buffer;
  /** For a client that reads the cause only under another status than the fault's own. */
  readonly statusOf?: (fault: Fault, request: FastifyRequest) => number;
  /** For a client that needs another format than the protocol's usual one. */
  readonly variantFor?: (request: FastifyRequest) => ErrorFormat | undefined;
}

interface Declaration {
  readonly root: string;
  readonly format: ErrorFormat;
}

const DECLARATION = Symbol('error format');

/**
 * Declares on a module how errors are written for addresses that begin with `/root`.
 *
 * A Nest filter on the controllers would not be enough. It never sees an unknown route, wrong
 * credentials or an unreadable body, since those fail before a controller is chosen.
 */
export function ErrorsUnder(root: string, format: ErrorFormat): ClassDecorator {
  return SetMetadata(DECLARATION, { root, format } satisfies Declaration);
}

/** The formats that the modules have declared, and one for all other addresses. */
export class ErrorFormats {
  private readonly byRoot = new Map<string, ErrorFormat>();

  constructor(
    modules: readonly Type[],
    private readonly fallback: ErrorFormat,
  ) {
    for (const module of modules) {
      const declared = Reflect.getMetadata(DECLARATION, module) as Declaration | undefined;
      if (!declared) continue;
      const { root, format } = declared;
      if ((this.byRoot.get(root) ?? format) !== format)
        throw new Error(`${module.name} declares a second error format for /${root}`);
      this.byRoot.set(root, format);
    }
  }

  /** Goes by the route that matched, or by the address if none did. */
  of(request: FastifyRequest): ErrorFormat {
    const { routeOptions, url } = request;
    const firstWord = /^\/+([\w-]+)/.exec(routeOptions.url ?? url)?.[1] ?? '';
    const format = this.byRoot.get(firstWord) ?? this.fallback;
    return format.variantFor?.(request) ?? format;
  }
}
