import type { Field } from '@almagest/formats';
import { findTimeColumns, julianOriginOf } from './time-columns';

it.each<[Partial<Field>, number | undefined]>([
  [{ name: 'mjd_obs' }, 2_400_000.5],
  [{ name: 'epoch', unit: 'd', description: 'Modified Julian date (JD-2400000.5)' }, 2_400_000.5],
  [{ name: 'hjd' }, 0],
  [{ name: 'hjd', description: 'HJD-2450000' }, undefined],
  [{ name: 'mjd_err' }, undefined],
  [{ name: 'mjd', type: 'text' }, undefined],
  [{ name: 'period', unit: 'd' }, undefined],
  [{ name: 't_max', unit: 'K' }, undefined],
  [
    { name: 't', timeSystem: { timescale: 'TCB', refposition: '', timeorigin: '2455197.5' } },
    2_455_197.5,
  ],
])('finds the origin of %j', (column, origin) => {
  expect(julianOriginOf({ name: '', type: 'double', ...column })).toBe(origin);
});

it('prefers the time of an observation to that of its release', () => {
  expect(
    findTimeColumns([
      { name: 'obs_release_date', type: 'timestamp', indexed: true },
      { name: 't_min', type: 'double', unit: 'd' },
      { name: 't_max', type: 'double', unit: 'd' },
    ]),
  ).toEqual([{ name: 't_min', end: 't_max' }, { name: 'obs_release_date' }]);
});
