import { readChoice, readCount, RequestParameters, required } from './parameters';

const sent = (query: string, fields: [string, string][] = []) =>
  new RequestParameters({ url: `/tap/sync?${query}`, body: { fields, files: new Map() } });

describe("a request's parameters", () => {
  it('have names in any letter case, and values as they were sent', () => {
    expect(sent('QuErY=Select+%2B1%26').get('query')).toBe('Select +1&');
  });

  it("come from the URL first and then from the form, and the first of a name's values counts", () => {
    const parameters = sent('format=csv', [['FORMAT', 'votable']]);
    expect(parameters.get('format')).toBe('csv');
    expect(parameters.all('format')).toEqual(['csv', 'votable']);
  });

  it('add up if they are UPLOADs', () => {
    expect(sent('upload=a,param:a', [['UPLOAD', 'b,param:b']]).get('upload')).toBe(
      'a,param:a;b,param:b',
    );
  });

  it('keep a question mark in a value', () => {
    expect(sent('id=ivo://archive/table?path').get('id')).toBe('ivo://archive/table?path');
  });

  it('are none without a query string or a body', () => {
    const parameters = new RequestParameters({ url: '/tap/sync', body: undefined });
    expect([parameters.toRecord(), parameters.files.size]).toEqual([{}, 0]);
  });

  it('keep __proto__ as a name like any other', () => {
    expect(Object.entries(sent('__proto__=x&phase=RUN').toRecord(['phase']))).toEqual([
      ['__proto__', 'x'],
    ]);
  });
});

describe('a choice', () => {
  const detail = (query: string) => readChoice(sent(query), 'detail', ['MIN', 'MAX']);

  it('ignores letter case and spaces, and may be left out', () => {
    expect([detail('detail=+min+'), detail('')]).toEqual(['MIN', undefined]);
  });

  it('names the choices when it is wrong', () => {
    expect(() => detail('detail=all')).toThrow('DETAIL must be MIN or MAX, not "all".');
  });
});

describe('a count', () => {
  const last = (text: string) => readCount(sent('', [['last', text]]), 'last', 1);

  it.each([
    ['1', 1],
    ['600.0', 600],
    ['1.2', 2],
    [' 1e3 ', 1000],
  ])('reads %j as %i', (text, count) => {
    expect(last(text)).toBe(count);
  });

  it.each(['', ' ', '0', '-1', 'ten', 'Infinity'])('refuses %j', (text) => {
    expect(() => last(text)).toThrow('LAST must be a number from 1 up');
  });
});

it('names a required parameter that is missing, and takes an empty one', () => {
  expect(() => required(undefined, 'RA')).toThrow('The parameter RA is missing.');
  expect(required('', 'RA')).toBe('');
});
