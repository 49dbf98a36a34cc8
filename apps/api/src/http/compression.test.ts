import { acceptsGzip } from './compression';

const accepts = (header?: string) => acceptsGzip({ headers: { 'accept-encoding': header } });

it.each(['gzip', 'GZIP', 'deflate, gzip, br', 'br;q=1.0, gzip; q=0.001', '*, gzip;q=0.5'])(
  'gzips for %j',
  (header) => {
    expect(accepts(header)).toBe(true);
  },
);

it.each([undefined, '', 'identity', 'br', 'gzipped', 'gzip;q=0', 'gzip;q=0.000, *', '*'])(
  'does not gzip for %j',
  (header) => {
    expect(accepts(header)).toBe(false);
  },
);
