import type { Layout } from '@almagest/archive/publishing';
import type { IncomingTable } from '@almagest/formats';
import { ICRS } from '@almagest/sky';
import { columnsOf, positionSourceOf } from '../coordinates/position-source';
import { withAdditions, type Addition, type ExtendedRows } from './addition';
import { positionAddition, positionCheck } from './position-columns';
import { timeAddition } from './time-column';

// A load may add columns after the file's own: a position, a timestamp, computed ones, and those
// that an update supplies, in that order.

export function addedColumnNames(layout: Layout): string[] {
  return [
    ...((positionSourceOf(layout) && layout.position) ?? []),
    ...(layout.timeSource ? [layout.timeSource.column] : []),
    ...(layout.computed ?? []).map(({ name }) => name),
    ...(layout.supplied ?? []),
  ];
}

/** The rows of a file with the cells that the layout adds. Those of computed columns are null for now. */
export function withAddedCells(
  table: Pick<IncomingTable, 'fields' | 'rows'>,
  layout: Layout,
): ExtendedRows {
  const { fields } = table;
  const { position, timeSource, computed = [], supplied = [] } = layout;
  const source = positionSourceOf(layout);
  const additions: Addition[] = [];
  if (source) additions.push(positionAddition(source, fields));
  else if (position) additions.push(positionCheck(position, fields));
  if (timeSource) additions.push(timeAddition(timeSource, fields));
  const blank = [...computed, ...supplied].map(() => null);
  if (blank.length > 0) additions.push({ sources: [], blank, cellsOf: () => blank, outcome: '' });
  return withAdditions(table, additions);
}

/** A label and a few words for the position, and for each other column that was added. */
export function summarizeAdditions(layout: Layout | undefined): Record<string, string | undefined> {
  const { position, timeSource: time, computed } = layout ?? {};
  const source = layout && positionSourceOf(layout);
  const how = [
    source?.frame !== ICRS && source?.frame,
    source?.unit !== 'degrees' && source?.unit,
  ].filter(Boolean);
  const origin = source
    ? ` (added, from ${columnsOf(source).join(', ')}${how.length > 0 ? ` in ${how.join(' ')}` : ''})`
    : '';
  return {
    Position: position && position.join(', ') + origin,
    ...(time && { Time: `${time.column} (added, from ${time.date}, ${time.clock})` }),
    ...(computed && { Computed: computed.map(({ name }) => name).join(', ') }),
  };
}
