import type { User } from '../access/caller';
import { networkOf } from '../access/network';

/** Whom limits count against: the user, or else the address. A cookie would be too easy to change. */
export function quotaKeyOf(user: User | undefined, address: string): string {
  return user ? `user ${user.name}` : networkOf(address);
}
