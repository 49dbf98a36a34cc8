import { RequestParameters } from '../../http/parameters';
import { readRequest } from './request';

const read = (query: string) =>
  readRequest(new RequestParameters({ url: `/?${query}`, body: undefined }));
const LIST = 'verb=ListRecords&metadataPrefix=ivo_vor';

it('reads the arguments of a list', () => {
  expect(read(`${LIST}&set=a:b&from=2024-02-29&until=2024-02-29`)).toEqual({
    verb: 'ListRecords',
    metadataPrefix: 'ivo_vor',
    set: 'a:b',
    from: '2024-02-29',
    until: '2024-02-29',
  });
});

it('needs nothing beside a resumption token', () => {
  expect(read('verb=ListRecords&resumptionToken=x').resumptionToken).toBe('x');
});

it.each(['', 'verb=toString', 'verb=Identify&verb=Identify'])('finds no verb in "%s"', (query) => {
  expect(() => read(query)).toThrow(expect.objectContaining({ code: 'badVerb' }));
});

it.each([
  ['verb=Identify&test=1', 'no argument "test"'],
  ['verb=ListRecords', 'needs the argument metadataPrefix'],
  ['verb=GetRecord&metadataPrefix=oai_dc', 'needs the argument identifier'],
  ['verb=ListRecords&metadataPrefix=a b', 'A metadataPrefix cannot be'],
  [`${LIST}&metadataPrefix=ivo_vor`, 'given twice'],
  [`${LIST}&resumptionToken=x`, 'the only argument'],
  [`${LIST}&set=`, 'set is empty'],
  [`${LIST}&set=a::b`, 'A set cannot be named'],
  [`${LIST}&from=2023-02-29`, 'from must be as in'],
  [`${LIST}&from=0000-01-01`, 'from must be as in'],
  [`${LIST}&until=2024-01-01T24:00:00Z`, 'until must be as in'],
  [`${LIST}&until=2024-01-01T10:00:00`, 'until must be as in'],
  [`${LIST}&from=2024-01-01&until=2024-01-02T10:00:00Z`, 'both be days'],
  [`${LIST}&from=2024-01-02&until=2024-01-01`, 'later than until'],
])('refuses %s', (query, reason) => {
  expect(() => read(query)).toThrow(
    expect.objectContaining({ code: 'badArgument', message: expect.stringContaining(reason) }),
  );
});
