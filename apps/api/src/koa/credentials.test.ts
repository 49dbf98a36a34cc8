import { RequestParameters } from '../http/parameters';
import { readKoaCredentials } from './credentials';

it.each([
  ['twice, as by PyKOA', 'a%2520b%2526%25C3%25BC', 'a b&ü'],
  ['once, with a character that PyKOA would have escaped', 'a+b%2541', 'a b%41'],
  ['once, with what only looks like an escape', '100%25FF', '100%FF'],
])('reads a password that was encoded %s', (_, sent, password) => {
  const parameters = new RequestParameters({
    url: `?userid=ann&password=${sent}`,
    body: undefined,
  });
  expect(readKoaCredentials(parameters)).toEqual({ name: 'ann', password });
});
