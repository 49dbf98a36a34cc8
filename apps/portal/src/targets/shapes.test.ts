import { readSize } from './sizes';
import { readVertices } from './vertices';

it.each([
  '238 27.5\n15:54:00 +27:30:00\n\n238,5; 28\n238 27.5',
  '238 27.5 238.5 27.5 238.5 28',
  '238, 27.5; 238.5, 27.5; 238.5, 28;',
  '[(238, 27.5), (238.5, 27.5), (238.5, 28)]',
  'fk5; polygon(15:52:00,+27:30:00,15:54:00,+27:30:00,15:54:00,+28:00:00) # color=red',
  "POLYGON('ICRS', 238, 27.5, 238.5, 27.5, 238.5, 28)",
])('reads the triangle %j', (text) => {
  expect(readVertices(text).flat()).toEqual([238, 27.5, 238.5, 27.5, 238.5, 28]);
});

it.each([
  [' \n', 'at least three'],
  ['1 2\n3 4\n1 2', 'at least three'],
  ['1 2\nM31\n3 4', 'Vertex 2, “M31”: It is not a position'],
  ['1 2 3 4 5 6 7', 'Vertex 4'],
  ['15 52 10 +27 36 10', 'several ways'],
  ['galactic; polygon(1,2,3,4,5,6)', 'Vertex 1'],
])('refuses the polygon %j', (text, cause) => {
  expect(() => readVertices(text)).toThrow(cause);
});

it.each([
  ['30', 0.5],
  ['1,5', 0.025],
  ['36″', 0.01],
  ['2 degrees', 2],
])('reads the radius %s beside arcmin', (text, degrees) => {
  expect(readSize(text, 'arcmin', 'radius')).toBe(degrees);
});

it.each(['', '0', '-1', 'ten', '0x10', '1,500', '181°', '5 km'])(
  'refuses the radius %j',
  (text) => {
    expect(() => readSize(text, 'arcmin', 'radius')).toThrow('The radius must be');
  },
);
