import { RequestParameters } from '../http/parameters';
import { readLinksRequest } from './links-request';

const read = (ids: string[]) =>
  readLinksRequest(
    new RequestParameters({ url: `?${ids.map((id) => `ID=${id}`).join('&')}`, body: undefined }),
  );

it('takes each ID once, in the order given', () => {
  expect(read(['b', 'a', 'b'])).toEqual({ ids: ['b', 'a'], overflowed: false });
});

it('takes 1,000 IDs, and marks any more as an overflow', () => {
  const ids = Array.from({ length: 1000 }, (_, index) => String(index));
  expect(read(ids)).toEqual({ ids, overflowed: false });
  expect(read([...ids, 'more'])).toEqual({ ids, overflowed: true });
});
