import type { Credentials } from '../account/credentials';
import { required, type RequestParameters } from '../http/parameters';

/** All that Python's `urllib.parse.quote` can write. */
const QUOTED = /^([\w.~/-]|%[0-9A-F]{2})*$/;

export function readKoaCredentials(parameters: RequestParameters): Credentials {
  return {
    name: required(parameters.get('userid'), 'userid'),
    password: unquote(required(parameters.get('password'), 'password')),
  };
}

/**
 * PyKOA percent-encodes the password twice. What cannot have come from that was encoded once, by another
 * client. Only one reading is tried, so that a request is one guess.
 */
function unquote(password: string): string {
  try {
    return QUOTED.test(password) ? decodeURIComponent(password) : password;
  } catch {
    return password;
  }
}
