import { pastedValues } from './pasted-values';

it.each([
  ['return_mode=json&filehand=/a/Kp+clear%20%C3%BC.fits', '/a/Kp+clear ü.fits'],
  ['filehand=/a/b&c=d.fits&return_mode=json', '/a/b&c=d.fits'],
  ['FILEHAND=%2Fa%2FKp%2Bclear+2.fits&other=1', '/a/Kp+clear 2.fits'],
])('takes %s to mean %s first', (query, path) => {
  expect(pastedValues(`/get?${query}`, 'filehand')[0]).toBe(path);
});

it('also offers a pasted path without the unknown parameters after it', () => {
  expect(pastedValues('/get?filehand=/a+b.fits&userid=1', 'filehand')).toContain('/a+b.fits');
});

it.each(['/get', '/get?filehand=', '/get?myfilehand=a'])('misses the path in %s', (url) => {
  expect(() => pastedValues(url, 'filehand')).toThrow('The parameter filehand is missing.');
});
