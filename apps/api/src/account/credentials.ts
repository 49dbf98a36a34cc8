import { RequestParameters, required } from '../http/parameters';

export interface Credentials {
  readonly name: string;
  readonly password: string;
}

/** Reads the body alone. A password in the URL is ignored, since URLs end up in logs. */
export function readCredentials(body: unknown): Credentials {
  const form = new RequestParameters({ url: '', body });
  return {
    name: required(form.get('username'), 'username'),
    password: required(form.get('password'), 'password'),
  };
}
