import { RequestParameters, required } from '../http/parameters';

export interface Credentials {
  readonly name: string;
  readonly password: string;
}

/** Reads the body alone. A secret in the URL is ignored, since URLs end up in logs. */
export function bodyField(body: unknown, name: string): string {
  return required(new RequestParameters({ url: '', body }).get(name), name);
}

export function readCredentials(body: unknown): Credentials {
  return { name: bodyField(body, 'username'), password: bodyField(body, 'password') };
}
