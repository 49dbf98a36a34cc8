import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { ArchiveError, invalid } from '@almagest/archive';
import { OpenFile } from '@almagest/formats';
import { PassingFault, TimeoutFault } from './faults';

const DEADLINE_SECONDS = 15 * 60;
const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];

/** Routers forget a connection that is silent for some minutes, as one is while its query runs. */
const KEEP_ALIVE_MILLISECONDS = 60_000;

export interface HttpRequest {
  readonly method: 'GET' | 'POST' | 'DELETE';
  readonly url: URL;
  readonly form?: Readonly<Record<string, string>>;
  /** A redirect to what the request has made, such as a job, is the answer, and is not followed. */
  readonly wantsLocation?: boolean;
  readonly deadlineSeconds?: number;
}

export interface HttpAnswer {
  readonly status: number;
  readonly location: URL | undefined;
  readonly retrySeconds: number | undefined;
  readonly body: OpenFile;
}

/**
 * Sends requests, and keeps each answer in a temporary file. Node's `fetch` would not do: it gives up
 * after five minutes of silence, and follows a 301 or a 302 without the form.
 */
export class HttpClient {
  constructor(private readonly spoolFolder: string) {}

  /** The body can be read while `use` runs. */
  async send<Outcome>(
    request: HttpRequest,
    signal: AbortSignal | undefined,
    use: (answer: HttpAnswer) => Promise<Outcome>,
  ): Promise<Outcome> {
    const { deadlineSeconds = DEADLINE_SECONDS } = request;
    const late = new AbortController();
    const timer = setTimeout(() => late.abort(), 1000 * deadlineSeconds);
    const stop = AbortSignal.any(signal ? [late.signal, signal] : [late.signal]);
    const answer = await this.receive(request, stop)
      .catch((error: unknown) => {
        signal?.throwIfAborted();
        if (late.signal.aborted)
          throw new TimeoutFault(`The service has not answered within ${deadlineSeconds} s.`);
        throw asFault(error as NodeJS.ErrnoException);
      })
      .finally(() => clearTimeout(timer));
    try {
      return await use(answer);
    } finally {
      await answer.body.close();
    }
  }

  private async receive(first: HttpRequest, signal: AbortSignal): Promise<HttpAnswer> {
    let request = first;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await respond(request, signal);
      try {
        const { statusCode: status = 0, headers } = response;
        const location = locationOf(response, request.url);
        const next =
          location && REDIRECTS.includes(status) && redirected(request, status, location);
        if (!next) {
          const body = await OpenFile.holding(bodyOf(response), this.spoolFolder);
          // A body that ends when its connection does looks whole, even if it was we who closed that.
          if (signal.aborted) await body.close();
          signal.throwIfAborted();
          const retrySeconds = Number(headers['retry-after']) || undefined;
          return { status, location, retrySeconds, body };
        }
        request = next;
      } finally {
        response.destroy();
      }
    }
    throw invalid(`The service redirects more than ${MAX_REDIRECTS} times.`);
  }
}

/**
 * The request that a redirect asks for. One that says where the service has moved repeats the request there.
 * But TAP also uses 303, and old services 302, to point to a result or a job, which is not asked for again.
 */
function redirected(request: HttpRequest, status: number, url: URL): HttpRequest | undefined {
  const lastStep = ({ pathname }: URL): string | undefined => /([^/]*)\/*$/.exec(pathname)?.[1];
  const isSameEndpoint =
    lastStep(url) === lastStep(request.url) && url.search === request.url.search;
  if (isSameEndpoint || (status !== 302 && status !== 303)) return { ...request, url };
  return request.wantsLocation ? undefined : { method: 'GET', url };
}

function locationOf({ headers: { location } }: IncomingMessage, base: URL): URL | undefined {
  if (location === undefined) return undefined;
  const url = URL.parse(location, base.href);
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:')
    throw invalid('The service redirects to something other than HTTP.');
  return url;
}

function respond(
  { method, url, form }: HttpRequest,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const headers = {
    'user-agent': 'Almagest',
    'accept-encoding': 'gzip',
    ...(form && { 'content-type': 'application/x-www-form-urlencoded' }),
  };
  const send = url.protocol === 'https:' ? httpsRequest : httpRequest;
  return new Promise((resolve, reject) => {
    const sent = send(url, { method, headers, signal, agent: false }, resolve).on('error', reject);
    sent.setSocketKeepAlive(true, KEEP_ALIVE_MILLISECONDS);
    sent.end(form && new URLSearchParams(form).toString());
  });
}

function bodyOf(response: IncomingMessage): AsyncIterable<Buffer> {
  if (response.headers['content-encoding'] !== 'gzip') return response;
  // An error reaches whoever reads the last stream.
  return pipeline(response, createGunzip(), () => undefined);
}

function asFault(error: NodeJS.ErrnoException): Error {
  if (error instanceof ArchiveError || error.code === 'ENOSPC') return error;
  return new PassingFault(
    `The service cannot be reached, or broke off: ${error.message || String(error.code)}.`,
  );
}
