export class ServiceError extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** Throws the service's own message for a failure. */
export async function request(path: string, options: RequestInit = {}): Promise<Response> {
  const response = await fetch(path, {
    ...options,
    headers: { 'x-requested-with': 'portal' },
  }).catch((error: unknown) => {
    if (options.signal?.aborted) throw error;
    throw new ServiceError(
      'The archive cannot be reached. Check your connection, and try again.',
      0,
    );
  });
  if (response.ok || response.type === 'opaqueredirect') return response;
  const text = await response.text();
  const message = response.headers.get('content-type')?.includes('json')
    ? (JSON.parse(text) as { error?: string }).error
    : new DOMParser().parseFromString(text, 'text/xml').querySelector('INFO')?.textContent;
  throw new ServiceError(
    message ?? `The archive answered with status ${response.status}.`,
    response.status,
  );
}

export async function getJson<Answer>(path: string, options?: RequestInit): Promise<Answer> {
  return (await (await request(path, options)).json()) as Answer;
}

export function posting(fields: Record<string, string>): RequestInit {
  return { method: 'POST', body: new URLSearchParams(fields) };
}

export function address(path: string, parameters: Record<string, string>): string {
  return `${path}?${new URLSearchParams(parameters).toString()}`;
}
