import type { FastifyRequest } from 'fastify';
import { RequestParameters } from '../http/parameters';
import { pastedValues } from './pasted-values';

/** How PyKOA names a frame. */
export interface FrameName {
  /** From the frame's row, or empty. */
  readonly instrument: string;
  /** What the parameter `koaid` may mean, the likeliest first. */
  readonly koaids: readonly string[];
}

export function readFrameName(request: FastifyRequest): FrameName {
  return {
    instrument: new RequestParameters(request).get('instrument') ?? '',
    koaids: pastedValues(request.url, 'koaid'),
  };
}
