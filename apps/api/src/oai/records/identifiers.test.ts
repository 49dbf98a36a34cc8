import { tableKey } from './identifiers';

it.each([
  ['archive', 'koa_nirc2', 'tables/koa_nirc2'],
  ['ivoa', 'obscore', 'tables/ivoa.obscore'],
  ['archive', 'ivoa.obscore', 'tables/ivoa~2eobscore'],
  ['archive', 'Gaia', 'tables/~47aia'],
  ['archive', '~47aia', 'tables/~7e47aia'],
  ['dr 1', 'é/?', 'tables/dr~201.~c3~a9~2f~3f'],
])('names the table %s.%s', (schema, name, key) => {
  expect(tableKey({ schema, name })).toBe(key);
});
