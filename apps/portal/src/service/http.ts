import { pathOnHost } from './base-path';
import { beginSession, currentSession, markEnded } from './session';

export class ServiceError extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** The routes whose answers are the same for everybody, or that change who calls. */
const IMPERSONAL = /^\/(api\/site|tap\/log(in|out)|stars\.json)$/;

/** Throws the service's own message for a failure. An answer for anybody but the page's user is one too. */
export async function request(path: string, options: RequestInit = {}): Promise<Response> {
  const session = currentSession();
  const isPersonal = !IMPERSONAL.test(path);
  if (isPersonal && session.hasEnded) throw sessionEnded();
  let response = await send(path, options);
  // The answer that refuses an old cookie also removes it, so a second try is anonymous.
  const mayBeAnonymous = isPersonal ? session.user === null : path !== '/tap/login';
  if (response.status === 401 && mayBeAnonymous) response = await send(path, options);

  const namesCaller = response.ok || response.status === 401 || response.status === 404;
  const caller = response.headers.get('x-vo-authenticated');
  if (isPersonal && namesCaller && caller !== session.user) {
    // An answer that crossed a sign-in or a sign-out says nothing about the session after it.
    const isCurrent = session === currentSession();
    if (isCurrent && caller === null) markEnded();
    if (isCurrent && caller !== null) beginSession(caller);
    throw sessionEnded();
  }
  if (response.ok || response.type === 'opaqueredirect') return response;
  throw new ServiceError(await messageIn(response), response.status);
}

function sessionEnded(): ServiceError {
  return new ServiceError('Your session has ended.', 401);
}

async function send(path: string, options: RequestInit): Promise<Response> {
  try {
    return await fetch(pathOnHost(path), { ...options, headers: { 'x-requested-with': 'portal' } });
  } catch (error) {
    throw options.signal?.aborted && !isTimeout(error) ? error : unreachable();
  }
}

function isTimeout(error: unknown): boolean {
  return error instanceof DOMException && error.name === 'TimeoutError';
}

function unreachable(): ServiceError {
  return new ServiceError(
    'The archive cannot be reached. Check your connection, and try again.',
    0,
  );
}

async function messageIn(response: Response): Promise<string> {
  const text = await response.text().catch(() => '');
  const message = response.headers.get('content-type')?.includes('json')
    ? (JSON.parse(text || '{}') as { error?: string }).error
    : (causeInSodaError(text) ??
      new DOMParser().parseFromString(text, 'text/xml').querySelector('INFO')?.textContent);
  return message ?? `The archive answered with status ${response.status}.`;
}

/** An error of /soda is plain text, with the kind of fault before the cause. */
export function causeInSodaError(text: string): string | undefined {
  return /^(?:\w*Error|ServiceUnavailable|MultiValuedParamNotSupported): (.+)/s.exec(
    text.trim(),
  )?.[1];
}

export async function getJson<Answer>(path: string, options?: RequestInit): Promise<Answer> {
  return (await (await request(path, options)).json()) as Answer;
}

/** For what the service answers at once, so that one which hangs counts as unreachable. */
export function promptly(options: RequestInit = {}): RequestInit {
  return { ...options, signal: AbortSignal.timeout(20_000) };
}

export function posting(fields: Record<string, string>): RequestInit {
  return { method: 'POST', body: new URLSearchParams(fields) };
}

export function address(path: string, parameters: Record<string, string>): string {
  return `${path}?${new URLSearchParams(parameters).toString()}`;
}
