import { RequestParameters } from '../http/parameters';
import { readCutoutRequest } from './cutout-request';

const read = (query: string) =>
  readCutoutRequest(new RequestParameters({ url: `/?ID=a&${query}`, body: undefined }));

it.each([
  ['RANGE 350 10 -1 1', [true, true, false]],
  ['RANGE -10 10 -1 1', [true, true, false]],
  ['RANGE 10 350 -1 1', [false, false, true]],
  ['RANGE 0 360 -Inf %2BInf', [true, true, true]],
  ['RANGE -Inf 10 -1 1', [false, true, false]],
  ['POLYGON 350 -1 10 -1 10 1 350 1', [true, true, false]],
])('reads %s across RA 0', (pos, inside) => {
  const { region } = read(`POS=${pos}`);
  expect([355, 5, 180].map((ra) => region?.contains([ra, 0]))).toEqual(inside);
});

it('takes a value that is repeated, an empty field, and one wavelength', () => {
  expect(read('id=a&TIME=&BAND=2e-6')).toEqual({ id: 'a', band: [2e-6, 2e-6] });
});

it.each([
  ['CIRCLE=1 2', 'CIRCLE must be "ra dec radius"'],
  ['CIRCLE=10h 2 3', 'CIRCLE must be numbers'],
  ['CIRCLE=1 95 1', 'declination must be'],
  ['CIRCLE=1e300 2 1', 'right ascension must be'],
  ['CIRCLE=1 2 -1', 'radius must be'],
  ['CIRCLE=1 2 Inf', 'CIRCLE must be'],
  ['POLYGON=1 2 3 4 5 6 7', 'POLYGON must be'],
  ['POLYGON=0 0 180 0 90 45', 'opposite points'],
  [`POLYGON=${'1 2 '.repeat(257)}`, 'at most 256 vertices'],
  ['POS=BOX 1 2 3 4', 'POS must be'],
  ['POS=RANGE 1 2 4 3', 'POS must be'],
  ['BAND=2 1', 'the shorter first'],
  ['CIRCLE=1 2 3&POS=CIRCLE 1 2 3', 'MultiValuedParamNotSupported'],
  ['BAND=1 2&BAND=3 4', 'MultiValuedParamNotSupported'],
  ['POL=I', '"POL" is not supported'],
  ['CIRLCE=1 2 3', '"CIRLCE" is not supported'],
  ['RESPONSEFORMAT=image/png', 'must be application/fits'],
])('refuses %s', (query, cause) => {
  expect(() => read(query)).toThrow(cause);
});
