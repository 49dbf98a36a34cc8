import { RequestParameters } from '../http/parameters';
import { readSelectionRequest, readView } from './requests';

const sent = (query: string) => new RequestParameters({ url: `?${query}`, body: undefined });

it('takes paths from a repeated FILE and from its lines, with any line ending', () => {
  expect(readSelectionRequest(sent('FILE=a&file=b+c%0D%0Ad%0A%0A'), 10)).toEqual({
    paths: ['a', 'b c', 'd'],
    format: 'ZIP',
  });
});

it('reads no more paths than it takes to pass the limit', () => {
  expect(readSelectionRequest(sent('file=a%0Ab&file=c%0Ad&file=e'), 2).paths).toEqual([
    'a',
    'b',
    'c',
  ]);
});

it('takes a query and a format', () => {
  expect(readSelectionRequest(sent('query=q&format=curl'), 10)).toMatchObject({
    paths: [],
    query: { query: 'q', uploads: [] },
    format: 'CURL',
  });
  expect(() => readSelectionRequest(sent('format=tar'), 10)).toThrow('FORMAT must be ZIP or');
});

it('refuses an upload that no query reads', () => {
  expect(() => readSelectionRequest(sent('file=a&upload=t,param:t'), 10)).toThrow('needs a QUERY');
});

it('takes a view of a file, or none', () => {
  expect([readView(sent('view=header')), readView(sent(''))]).toEqual(['HEADER', undefined]);
  expect(() => readView(sent('view=cutout'))).toThrow('VIEW must be PREVIEW or HEADER');
});
