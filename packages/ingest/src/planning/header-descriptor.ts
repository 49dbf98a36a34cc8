import { invalid, type PublishedTable } from '@almagest/archive';
import type { HeaderChoices } from '@almagest/archive/publishing';
import type { FieldType } from '@almagest/formats';
import { APPARENT } from '@almagest/sky';
import { columnName } from '../columns/names';
import { wordsOf } from '../columns/row-expression';
import type { Descriptor } from '../descriptor/descriptor';

// What a descriptor means for a scan of FITS headers.

export function forFiles(descriptor: Descriptor): Descriptor {
  if (descriptor.headers)
    throw invalid('The entry "headers" of a descriptor counts only with --headers.');
  if (descriptor.frame === APPARENT)
    throw invalid('Apparent places can be converted only with --headers, where each has its date.');
  return descriptor;
}

/** The frames come with a position in ICRS degrees and a timestamp, so what would add those is said of the keywords. */
export function forHeaders({ position_unit: unit, frame, ...descriptor }: Descriptor): Descriptor {
  const { key, time, headers } = descriptor;
  // A later scan replaces the row of a file that has changed.
  if (key && key.map(columnName).join() !== 'filehand')
    throw invalid('The key of a table of headers is always filehand.');
  if (time?.length)
    throw invalid(
      'In a table of headers, name the keywords of the time like this: "headers: {time: [DATE-OBS, UT]}".',
    );
  return {
    ...descriptor,
    key: ['filehand'],
    time: [],
    headers: { ...headers, unit: unit ?? headers?.unit, frame: frame ?? headers?.frame },
  };
}

/** A table remembers how its headers were read, so that every night's files are read alike. */
export function choicesFor(
  table: PublishedTable | undefined,
  { headers = {} }: Descriptor,
): HeaderChoices {
  if (!table) return headers;
  const kept = table.layout?.headers ?? {};
  const changed = (Object.keys(headers) as (keyof HeaderChoices)[]).find(
    (entry) => headers[entry] !== undefined && String(headers[entry]) !== String(kept[entry]),
  );
  if (changed)
    throw invalid(
      `The table's headers were read with another ${changed}. Add --replace, so that all files are read in the new way.`,
    );
  return kept;
}

/** The columns that a descriptor or the table's features rely on, with the types that they must keep. */
export function requiredColumns(
  table: PublishedTable | undefined,
  descriptor: Descriptor,
): Map<string, FieldType | undefined> {
  const embargo = descriptor.embargo === undefined ? table?.features.embargo : descriptor.embargo;
  const required = new Map<string, FieldType | undefined>();
  // One odd value would widen a column of numbers to text, and its expressions would fail from then on.
  const used = wordsOfExpressions(table, descriptor, embargo?.public);
  for (const word of used) required.set(word, undefined);
  for (const { name, type } of table?.columns ?? [])
    if (used.has(name) && WIDEST[type]) required.set(name, WIDEST[type]);
  if (embargo) {
    required.set(columnName(embargo.date), 'timestamp');
    if (Number.isNaN(Number(embargo.months)))
      required.set(columnName(String(embargo.months)), 'double');
    if (embargo.program) required.set(columnName(embargo.program), undefined);
  }
  for (const [written, { type }] of table ? [] : (descriptor.columns ?? [])) {
    const name = columnName(written);
    required.set(name, type ?? required.get(name));
  }
  return required;
}

const WIDEST: Partial<Record<FieldType, FieldType>> = {
  short: 'double',
  int: 'double',
  long: 'double',
  float: 'double',
  double: 'double',
  date: 'timestamp',
  timestamp: 'timestamp',
};

/** All that may name a column in the ADQL of computed columns, of the ObsCore mapping and of the embargo. */
function wordsOfExpressions(
  table: PublishedTable | undefined,
  { columns, obscore }: Descriptor,
  condition: string | undefined,
): Set<string> {
  const mapping = obscore ?? table?.features.obscore;
  const expressions = [
    ...[...(table?.layout?.computed ?? columns?.values() ?? [])].map(
      ({ expression }) => expression,
    ),
    ...Object.values(mapping?.columns ?? {}),
    mapping?.where,
    condition,
  ];
  return wordsOf(expressions.join(' '));
}

export function notesOnOldRows({ origin, layout }: PublishedTable): string[] {
  if (origin !== 'headers' || layout?.headers) return [];
  return [
    'The earlier rows were read by a version that got some positions and times wrong. Run this once with --replace.',
  ];
}
