import { readDayRange } from './days';

it.each([
  ['2024', '2024-01-01', '2024-12-31'],
  ['2024-02', '2024-02-01', '2024-02-29'],
  ['2025-02', '2025-02-01', '2025-02-28'],
  ['2025-03-09', '2025-03-09', '2025-03-09'],
])('takes %s whole', (text, from, to) => expect(readDayRange(text, text)).toEqual({ from, to }));

it.each(['2025-02-30', '2025-13', '2025-00', '03/04/2025', '25', ''])('refuses %j', (text) =>
  expect(() => readDayRange(text, undefined)).toThrow('is no year, month or day'),
);

it('refuses a range that ends before it begins', () =>
  expect(() => readDayRange('2025-03', '2025-02')).toThrow('ends on 2025-02-28'));
