import { isIP } from 'node:net';
import { isValid, parse, parseCIDR } from 'ipaddr.js';

/** The only IPv6 block that is routed on the internet. ipaddr.js calls unassigned blocks unicast too. */
const GLOBAL_V6 = parseCIDR('2000::/3');

/** False for every address in IANA's special-purpose registries, and for multicast. */
export function isPublicAddress(text: string): boolean {
  // ipaddr.js also reads forms such as 0x7f.1, which other programs may take for another address.
  if (isIP(text) === 0 || !isValid(text)) return false;
  const address = parse(text);
  return address.range() === 'unicast' && (address.kind() === 'ipv4' || address.match(GLOBAL_V6));
}

/** An entry is a host, for all its ports, or a host and a port. */
export function isAllowedHost(
  { hostname, port, protocol }: URL,
  allowed: readonly string[],
): boolean {
  const withPort = `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`;
  return allowed.some((entry) => [hostname, withPort].includes(entry.toLowerCase()));
}
