import { userInfo } from 'node:os';

/** Who is running this command. Behind sudo, that is the person and not the service's account. */
export function operatorName(): string {
  try {
    return process.env.SUDO_USER ?? userInfo().username;
  } catch {
    // A container may run under a number that has no name.
    return 'an operator';
  }
}
