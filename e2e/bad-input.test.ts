import { tap } from './harness/shared';
import { errorIn, outcomeOf, textOf } from './harness/tap-client';

const BAD_QUERIES = [
  [
    'select koaid, filehnd from koa_nirc2',
    'Unknown column "filehnd" in koa_nirc2 (line 1, column 15). Did you mean "filehand"?',
  ],
  [
    'select *\nfrom koa_nirc3',
    'Unknown table "koa_nirc3" (line 2, column 6). Did you mean "koa_nirc2"?',
  ],
  ["select * from messier where name = 'M1", '(line 1, column 36)'],
  ['select * from messier; drop table messier', 'one statement at a time'],
  ["select '\0' from messier", '(line 1, column 9)'],
  ['select 1 / (hip - 5) from hipparcos', 'Division by zero'],
  ['', 'The query is empty'],
];

describe.each(BAD_QUERIES)('%j', (query, message) => {
  it('gets a 400 with the cause on sync', async () => {
    expect(await tap.refusal(query)).toContain(message);
  });

  it('ends in ERROR with the cause on async', async () => {
    const job = await tap.submit({ query, phase: 'RUN' });
    expect(await outcomeOf(job)).toBe('ERROR');
    const result = await fetch(`${job}/results/result`);
    expect([result.status, errorIn(await result.text())]).toEqual([
      400,
      expect.stringContaining(message),
    ]);
    expect(errorIn(await textOf(`${job}/error`))).toContain(message);
  });
});

it.each([
  [{ format: 'xls' }, 'Unknown format "xls". Use one of votable'],
  [{ maxrec: 'ten' }, 'MAXREC must be a whole number of rows, not "ten"'],
  [{ maxrec: '-5' }, 'MAXREC must be'],
  [{ lang: 'SQL' }, 'Unknown query language "SQL"'],
  [{ request: 'dance' }, 'Unknown REQUEST "dance"'],
])('refuses the parameter %j', async (parameters, message) => {
  expect(await tap.refusal('select * from messier', parameters)).toContain(message);
});

it.each([
  ['/sync', {}, 400, 'The parameter QUERY is missing'],
  ['/nothing', {}, 404, 'There is nothing to GET'],
  ['/async/%E0%A4%A', {}, 400, 'not a valid url'],
  ['/async/unknown', {}, 404, 'There is no job "unknown"'],
  [
    '/sync',
    { method: 'POST', body: '{}', headers: { 'content-type': 'application/json' } },
    415,
    'as a form',
  ],
])('answers %s %j with %i and a VOTable', async (path, options, status, message) => {
  const response = await fetch(tap.url + path, options);
  expect([response.status, errorIn(await response.text())]).toEqual([
    status,
    expect.stringContaining(message),
  ]);
});
