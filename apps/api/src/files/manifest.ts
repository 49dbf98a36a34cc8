import { publicName, type Association, type RelatedFile } from '@almagest/archive';
import { csvLine } from '../http/csv';
import type { Selection } from './selection';

export const MANIFEST_NAME = 'MANIFEST.csv';

const COLUMNS = ['frame', 'role', 'kind', 'file', 'days', 'needed_by', 'status'] as const;

type Entry = Partial<Record<(typeof COLUMNS)[number], string | number | undefined>>;

/** The lines of a table that says which file belongs to which frame, and what was not found. */
export function* manifestLines({ associations = [], missingFrames }: Selection): Generator<string> {
  const line = (entry: Entry): string => csvLine(COLUMNS.map((name) => entry[name]));
  yield csvLine(COLUMNS);
  for (const association of associations)
    for (const entry of entriesOf(association))
      yield line({ frame: association.frame.path, ...entry });
  for (const frame of missingFrames)
    yield line({ frame, role: 'frame', file: frame, status: 'missing' });
}

function entriesOf({ frame, calibrations, unmatched, products }: Association): Entry[] {
  const named = ({ path, file }: RelatedFile): Entry => ({
    file: path,
    status: file ? 'ok' : 'missing',
  });
  return [
    { role: 'frame', file: frame.path, status: 'ok' },
    ...calibrations.map(({ role, kind, days, through, ...file }) => ({
      role,
      kind,
      days: Number(days.toFixed(6)),
      needed_by: through,
      ...named(file),
    })),
    ...unmatched.map(({ role, kind, through }) => ({
      role,
      kind,
      needed_by: through,
      status: 'not found',
    })),
    ...products.map((product) => ({
      role: 'product',
      kind: publicName(product.table),
      ...named(product),
    })),
  ];
}
