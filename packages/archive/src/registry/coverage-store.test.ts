import type { Embargo, PublishedTable } from '../catalog/metadata';
import { mayShowHiddenRows } from './coverage-store';

const RULE = { date: 'day', months: 'months' };
const coverage = { sky: [], periods: [] };
const OPEN = { coverage, embargoes: {} };
const EMBARGOED = {
  coverage,
  embargoes: { frames: { rule: JSON.stringify(RULE), publicRows: 10 } },
};

function frames(publicRowCount: number, embargo?: Embargo) {
  const table = { schema: 'archive', name: 'frames', publicRowCount, features: { embargo } };
  return { name: 'frames', table: 'frames', sources: [table as PublishedTable] };
}

it.each([
  ['rows are released', EMBARGOED, frames(11, RULE), false],
  ['the embargo is lifted', EMBARGOED, frames(11), false],
  ['rows are hidden again', EMBARGOED, frames(9, RULE), true],
  ['the embargo is another', EMBARGOED, frames(10, { ...RULE, date: 'night' }), true],
  ['the table gets an embargo', OPEN, frames(10, RULE), true],
])('knows whether an old coverage may show hidden rows once %s', (_, old, selection, mayShow) => {
  expect(mayShowHiddenRows(old, selection)).toBe(mayShow);
});
