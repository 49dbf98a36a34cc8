import type { Field } from '@almagest/formats';
import { findFootprint } from './footprint-column';

const aperture: Field = { name: 'aperture', type: 'circle' };

it.each<[Field[], string | undefined]>([
  [[aperture, { name: 's_region', type: 'text' }], 's_region'],
  [[aperture, { name: 'edge', type: 'polygon', ucd: 'pos.outline;obs.field' }], 'edge'],
  [[{ name: 'remark', type: 'text' }, aperture], 'aperture'],
  [[{ name: 'footprint', type: 'double' }], undefined],
  [[{ ...aperture, coordinateSystem: { system: 'galactic' } }], undefined],
])('finds the outline among %j', (fields, name) => expect(findFootprint(fields)?.name).toBe(name));
