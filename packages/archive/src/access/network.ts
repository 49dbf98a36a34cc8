import { isIPv6 } from 'node:net';
import { IPv6 } from 'ipaddr.js';

/** What counts as one address for limits: an IPv4 address, or the /64 that one IPv6 customer has. */
export function networkOf(address: string): string {
  // Drops a zone such as %eth0, and the prefix with which an IPv6 socket reports an IPv4 client.
  const plain = address.replace(/^::ffff:(?=\d+\.)|%.*/gi, '');
  if (!isIPv6(plain)) return plain;
  const prefix = IPv6.parse(plain).parts.slice(0, 4);
  return `${prefix.map((group) => group.toString(16)).join(':')}::/64`;
}
