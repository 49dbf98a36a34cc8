import { productList } from './product-list';

it('lists the names in one folder, which are then asked for by their paths', () => {
  expect(productList('NIRC2', ['n/lev1/a.fits', 'n/lev1/a.jpg'])).toEqual({
    result: { nlev1file: 2, lev1subdir_prefix: '/n/lev1', lev1file: ['a.fits', 'a.jpg'] },
    filehands: ['/n/lev1/a.fits', '/n/lev1/a.jpg'],
  });
});

it('gives files of several folders flat names that differ', () => {
  expect(productList('OSIRIS', ['n/x/a.fits', 'n/y/a.fits', 'n/x_a.fits']).filehands).toEqual([
    '/n/x_a.fits',
    '/n/y_a.fits',
    '/n/2_x_a.fits',
  ]);
});

it.each([
  [['n/tbl/1/a', 'n/log/b', 'n/tbl/1/c'], '/n', { 'tbl/1': ['a', 'c'], log: ['b'] }],
  [['n/lev1/a', 'n/lev1/log/b'], '/n', { lev1: ['a'], 'lev1/log': ['b'] }],
  [['a'], '', { '.': ['a'] }],
  [[], '', {}],
])('gives each of %j a subfolder for HIRES', (paths, prefix, folders) => {
  expect(productList('hires', paths).result).toEqual({
    nlev1file: paths.length,
    lev1subdir_prefix: prefix,
    data: Object.entries(folders).map(([subdir, lev1files]) => ({ subdir, lev1files })),
  });
});
