import { RequestParameters } from '../http/parameters';
import { readSelectionRequest, readView } from './requests';

const sent = (query: string) => new RequestParameters({ url: `?${query}`, body: undefined });

it('takes paths from a repeated FILE and from its lines, with any line ending', () => {
  expect(readSelectionRequest(sent('FILE=a&file=b+c%0D%0Ad%0A%0A'))).toEqual({
    paths: ['a', 'b c', 'd'],
    format: 'ZIP',
  });
});

it('takes a query and a format', () => {
  expect(readSelectionRequest(sent('query=q&format=curl'))).toEqual({
    paths: [],
    query: 'q',
    format: 'CURL',
  });
  expect(() => readSelectionRequest(sent('format=tar'))).toThrow('FORMAT must be ZIP or');
});

it('takes a view of a file, or none', () => {
  expect([readView(sent('view=header')), readView(sent(''))]).toEqual(['HEADER', undefined]);
  expect(() => readView(sent('view=cutout'))).toThrow('VIEW must be PREVIEW or HEADER');
});
