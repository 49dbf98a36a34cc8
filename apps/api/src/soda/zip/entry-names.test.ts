import { EntryNames } from './entry-names';

it.each([
  ['α Cen A', 'α_Cen_A_n1.fits'],
  ['J1234.5-67+8', 'J1234.5-67+8_n1.fits'],
  ['../../etc/x', '_.._.._etc_x_n1.fits'],
  ['C:\\x\0\n"y"', 'C_x_y__n1.fits'],
  ['-rf', '_-rf_n1.fits'],
  ['nul.1', '_nul.1_n1.fits'],
  ['星'.repeat(500), `${'星'.repeat(33)}_n1.fits`],
])('makes a plain name of %j', (target, name) => {
  expect(new EntryNames().next(target, 'n1')).toBe(name);
});

it('numbers names that a file system would take for one', () => {
  const names = new EntryNames();
  expect([names.next('é', 'a'), names.next('E\u0301', 'A'), names.next('é', 'a~2')]).toEqual([
    'é_a.fits',
    'É_A~2.fits',
    'é_a_2.fits',
  ]);
});
