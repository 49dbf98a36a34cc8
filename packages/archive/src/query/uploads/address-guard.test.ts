import { isAllowedHost, isPublicAddress } from './address-guard';

it.each([
  ...[
    '0.0.0.0',
    '10.1.2.3',
    '100.64.0.1',
    '127.8.9.1',
    '169.254.1.1',
    '172.31.255.255',
    '192.168.0.1',
    '224.0.0.1',
    '255.255.255.255',
  ],
  ...[
    '::',
    '::1',
    'fe80::1',
    'fd00::1',
    'ff02::1',
    '::ffff:10.0.0.1',
    '::10.0.0.1',
    '64:ff9b::a00:1',
    '2002:a00:1::',
    '2001::1',
  ],
  ...[
    '192.0.0.8',
    '192.0.2.1',
    '192.88.99.1',
    '198.19.255.255',
    '198.51.100.1',
    '203.0.113.1',
    '240.0.0.1',
  ],
  ...['2001:1ff::1', '2001:db8::1', '3fff:fff::1', '64:ff9b:1::1', 'fec0::1', 'fe80::1%eth-0'],
  // Unassigned blocks, and a public IPv4 address mapped to IPv6.
  ...['1fff::1', '4000::1', 'e000::1', '::ffff:11.0.0.1'],
  // Not the usual way to write an address.
  ...['11.1', '011.0.0.1', '0xb.0.0.1', '184549377', '', 'no address'],
])('%s is not public', (address) => {
  expect(isPublicAddress(address)).toBe(false);
});

it.each([
  '9.255.255.255',
  '11.0.0.0',
  '172.15.255.255',
  '172.32.0.0',
  '223.255.255.255',
  '100.128.0.0',
  '198.20.0.0',
  '2001:200::1',
  '2a00::1',
  '3fff:1000::1',
])('%s is public', (address) => {
  expect(isPublicAddress(address)).toBe(true);
});

it.each([
  ['http://files.example:81/', true],
  ['https://store.example/', true],
  ['http://store.example/', false],
  ['http://files.example.evil.example/', false],
  ['http://files.example@evil.example/', false],
])('%s is allowed: %s', (url, allowed) => {
  expect(isAllowedHost(new URL(url), ['Files.example', 'store.example:443'])).toBe(allowed);
});
