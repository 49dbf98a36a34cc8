import { libpqEnvironment } from './libpq-environment';

it('decodes the parts of a URL', () => {
  expect(
    libpqEnvironment('postgres://us%40er:p%3Aw%2F@[::1]:6543/my%20db?options=-c%20a%3Db'),
  ).toMatchObject({
    PGHOST: '::1',
    PGPORT: '6543',
    PGUSER: 'us@er',
    PGPASSWORD: 'p:w/',
    PGDATABASE: 'my db',
    PGOPTIONS: '-c a=b',
  });
});

it('takes a socket from the parameter host', () => {
  expect(libpqEnvironment('postgres://me@localhost/db?host=/run/postgresql').PGHOST).toBe(
    '/run/postgresql',
  );
});

it.each([
  ['', undefined],
  ['sslmode=disable', 'disable'],
  ['sslmode=no-verify', 'require'],
  ['sslmode=verify-full', 'verify-full'],
  ['ssl=true', 'verify-full'],
  ['sslmode=require&uselibpqcompat=true', 'require'],
])('checks the certificate as Almagest does, given "%s"', (parameters, mode) => {
  expect(libpqEnvironment(`postgres://me@host/db?${parameters}`).PGSSLMODE).toBe(mode);
});
