import { BlockList, isIP } from 'node:net';

function ranges(...subnets: string[]): BlockList {
  const list = new BlockList();
  for (const subnet of subnets) {
    const [address = '', bits] = subnet.split('/');
    list.addSubnet(address, Number(bits), isIP(address) === 4 ? 'ipv4' : 'ipv6');
  }
  return list;
}

/** From IANA's registry of special-purpose addresses, with multicast and the reserved block. */
const SPECIAL_V4 = ranges(
  ...['0.0.0.0/8', '10.0.0.0/8', '100.64.0.0/10', '127.0.0.0/8', '169.254.0.0/16', '172.16.0.0/12'],
  ...['192.0.0.0/24', '192.0.2.0/24', '192.88.99.0/24', '192.168.0.0/16', '198.18.0.0/15'],
  ...['198.51.100.0/24', '203.0.113.0/24', '224.0.0.0/3'],
);

/** Loopback, link-local, unique local and the forms that wrap an IPv4 address all lie outside it. */
const GLOBAL_V6 = ranges('2000::/3');

/** Teredo and other protocols, documentation, and 6to4. */
const SPECIAL_V6 = ranges('2001::/23', '2001:db8::/32', '2002::/16', '3fff::/20');

export function isPublicAddress(address: string): boolean {
  if (isIP(address) === 4) return !SPECIAL_V4.check(address, 'ipv4');
  return (
    isIP(address) === 6 && GLOBAL_V6.check(address, 'ipv6') && !SPECIAL_V6.check(address, 'ipv6')
  );
}

/** An entry is a host, for all its ports, or a host and a port. */
export function isAllowedHost(
  { hostname, port, protocol }: URL,
  allowed: readonly string[],
): boolean {
  const withPort = `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`;
  return allowed.some((entry) => [hostname, withPort].includes(entry.toLowerCase()));
}
