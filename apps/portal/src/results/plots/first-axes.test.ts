import type { ColumnInfo } from '../../../contract';
import { countUnshown, moved, positionsOf } from './axis';
import { firstAxes } from './first-axes';

type Values = (row: number) => number | string | null;

const varied: Values = (row) => 1 + ((row * 37) % 101) / 50;
const decades: Values = (row) => 10 ** (((row * 37) % 101) / 20);
const times: Values = (row) => new Date(1e12 + row * 6e4).toISOString().slice(0, 19);

/** Each column is `name type ucd`, and its values. */
function axesOf(table: Record<string, Values>) {
  const columns = Object.keys(table).map((text) => {
    const [name, type = 'double', ucd] = text.split(' ');
    return { name, type, ucd } as ColumnInfo;
  });
  const rows = Array.from({ length: 200 }, (_, row) => Object.values(table).map((of) => of(row)));
  return firstAxes(columns, rows);
}

describe('the first axes', () => {
  it.each<[string, Record<string, Values>, (string | undefined)[]]>([
    [
      'time and airmass for a log',
      { elaptime: varied, airmass: varied, ra: varied, 'ut timestamp': times },
      ['ut', 'airmass'],
    ],
    [
      'an MJD for a time',
      { 'frameno int': (row) => row, mjd: varied, exptime: varied },
      ['mjd', 'exptime'],
    ],
    [
      'colour and magnitude for stars',
      { ra: varied, e_vmag: varied, 'v double phot.mag': varied, b_v: varied },
      ['b_v', 'v'],
    ],
    [
      'a difference if there is no colour',
      { gmag: varied, rmag: decades },
      ['gmag − rmag', 'rmag'],
    ],
    [
      'not what is constant, empty, an identifier or an error',
      {
        equinox: () => 2000,
        seeing: () => null,
        rare: (row) => (row < 5 ? row : null),
        'hip int': (row) => 3 * row,
        'catalogue double meta.id': varied,
        flux_err: varied,
        flux: varied,
        width: varied,
      },
      ['flux', 'width'],
    ],
    ['a histogram of a lone measurement', { ra: varied, dec: varied, z: varied }, ['z', undefined]],
    ['the position if there is nothing else', { ra: varied, dec: varied }, ['ra', 'dec']],
    [
      'a count for each year',
      { 'year int': (row) => 1800 + row, 'n long': (row) => row % 30 },
      ['year', 'n'],
    ],
    [
      'a figure for each year, whatever its name',
      { 'yr int': (row) => 1800 + row, 'planets long': (row) => row * row },
      ['yr', 'planets'],
    ],
    ['not two times', { 'began timestamp': times, 'ended timestamp': times }, ['began', undefined]],
  ])('are %s', (_, table, expected) => {
    const { x, y } = axesOf(table);
    expect([x?.name, y?.name]).toEqual(expected);
  });

  it('have bright stars at the top, and a log scale for many decades', () => {
    expect(axesOf({ distance: decades, vmag: varied })).toEqual({
      x: { name: 'distance', isLog: true, isFlipped: false },
      y: { name: 'vmag', isLog: false, isFlipped: true },
    });
  });
});

describe('an axis', () => {
  it('keeps the value under the pointer in place as it zooms', () => {
    expect(moved([10, 50], false, { factor: 2, anchor: 0.25 })).toEqual([15, 35]);
  });

  it('stops zooming before its ends meet', () => {
    expect(moved([1, 2], false, { factor: 1e20 })).toEqual([1, 2]);
  });

  it('tells rows without a value from those that a log scale cannot show', () => {
    const values = Float64Array.of(1, 0, -3, NaN, 5);
    const axis = { values, positions: positionsOf(values, true) };
    expect(countUnshown([axis], [0, 1, 2, 3, 4])).toEqual({ empty: 1, notPositive: 2 });
  });
});
