import { attachment } from './attachment';

it('quotes even a simple name, as astroquery needs', () => {
  expect(attachment('N2.20240110.fits')).toBe('attachment; filename="N2.20240110.fits"');
});

it('gives any other name in UTF-8 as well', () => {
  expect(attachment('€ rates')).toBe(
    `attachment; filename="__rates"; filename*=UTF-8''%E2%82%AC%20rates`,
  );
});

it('lets no name end the value or the header', () => {
  expect(attachment(`a";'\r\nb`)).toBe(
    `attachment; filename="a_____b"; filename*=UTF-8''a%22%3B%27%0D%0Ab`,
  );
});
