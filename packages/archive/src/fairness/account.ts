import { isIPv6 } from 'node:net';
import type { User } from '../access/caller';

/** Whom limits count against: the user, or else the address. A cookie would be too easy to change. */
export function accountOf(user: User | undefined, address: string): string {
  return user ? `user ${user.name}` : networkOf(address);
}

/** One IPv6 customer has a whole /64. */
export function networkOf(address: string): string {
  const plain = address.replace(/^::ffff:(?=\d+\.)|%.*/gi, '');
  if (!isIPv6(plain)) return plain;
  const [head = [], tail = []] = plain.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return `${groups
    .slice(0, 4)
    .map((group) => parseInt(group, 16).toString(16))
    .join(':')}::/64`;
}
