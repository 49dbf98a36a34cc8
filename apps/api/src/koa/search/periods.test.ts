import { readPeriod } from './periods';

it.each([
  ['date', '2018-03-16', '2018-03-16', '2018-03-17'],
  ['date', '2019-12-1 / 2020-2-28', '2019-12-01', '2020-02-29'],
  ['date', '2018-03-16/', '2018-03-16', undefined],
  ['date', '/2018-12-31', undefined, '2019-01-01'],
  ['date', '0001-01-01/9999-12-31', '0001-01-01', undefined],
  ['datetime', '2018-03-16 06:10:55', '2018-03-16 06:10:55', '2018-03-16 06:10:56'],
  ['datetime', '2018-03-16T6:10Z/2018-03-17', '2018-03-16 06:10:00', '2018-03-18 00:00:00'],
  ['datetime', '2018-03-16 23:59', '2018-03-16 23:59:00', '2018-03-17 00:00:00'],
  ['datetime', '1969-12-31 23:59:50.50', '1969-12-31 23:59:50.5', '1969-12-31 23:59:50.51'],
  ['datetime', '/2018-03-16 06:10:59.999999', undefined, '2018-03-16 06:11:00'],
] as const)('reads the %s %s', (criterion, text, from, before) => {
  expect(readPeriod(criterion, text)).toEqual({ from, before });
});

it.each([
  ['date', '/'],
  ['date', '2018/03/16'],
  ['date', '2019-02-29'],
  ['date', '0000-01-01'],
  ['date', '2018-03-16 06:10:55'],
  ['date', "2018-03-16' OR 1=1"],
  ['datetime', '2018-03-16 25:00:00/'],
  ['datetime', '2018-03-16 06:10:55+02:00'],
] as const)('refuses the %s %s', (criterion, text) => {
  expect(() => readPeriod(criterion, text)).toThrow(`${criterion} must be A, A/B, A/ or /B`);
});

it('refuses a period that runs backwards', () => {
  expect(() => readPeriod('date', '2018-03-17/2018-03-16')).toThrow('ends before it begins');
});
