import { quoted } from '@almagest/archive';
import type { FieldType } from '@almagest/formats';
import { z } from 'zod';
import { frameName, positionUnit } from '../coordinates/descriptor-entries';
import { columnList, listOf, mappingOf, requiredText, section, text } from '../yaml/values';
import { featureSchemas } from '../features/features';
import type { Descriptor } from './descriptor';
import { headerChoices } from './header-choices';

const SCALARS = ['boolean', 'short', 'int', 'long', 'float', 'double', 'text'] as const;
const TYPES: readonly FieldType[] = [
  ...SCALARS,
  'date',
  'timestamp',
  'point',
  'circle',
  'polygon',
  ...SCALARS.map((type) => `${type}[]` as const),
];

/** For a path such as columns, v_mag, unit. In the archive's file, two more keys come before those. */
function columnIn(path: readonly PropertyKey[] = []): string {
  return quoted(String(path[path[0] === 'tables' ? 3 : 1]));
}

const columnText = text((path) => `The ${String(path.at(-1))} of ${columnIn(path)}`);

const columnType = z.enum(TYPES, {
  error: ({ path }) => `The type of ${columnIn(path)} must be one of ${TYPES.join(', ')}`,
});

const column = section((path) => `The column ${columnIn(path)}`, {
  type: columnText.pipe(columnType).optional(),
  unit: columnText.optional(),
  ucd: columnText.optional(),
  description: columnText.optional(),
  expression: columnText.optional().describe('ADQL on the other columns, which adds this one.'),
});

const columns = mappingOf('columns', column);

const position = columnList('position').refine(
  (names = []) => [0, 1, 2, 4, 5, 6, 7].includes(names.length),
  'position must be two columns, like [ra, dec], one text with both, the parts of one from hours to arcseconds, or none',
);

const time = columnList('time').refine(
  (names = []) => names.length === 0 || names.length === 2,
  'time must be a date and a time of day, like [date_obs, ut], or none',
);

const example = section('An example', {
  name: requiredText('An example'),
  query: requiredText('An example').transform((query) => query.trim()),
});

const reference = section('A foreign key', {
  columns: listOf(requiredText('A foreign key'))
    .refine((names) => names.length > 0, 'A foreign key needs columns')
    .describe('The columns of this table that refer to the other.'),
  table: requiredText('A foreign key').describe('The table that is referred to.'),
  target: columnList('target').describe("The columns there. Without them, that table's key."),
  description: text('The description of a foreign key').optional(),
});

type Entries = { readonly [Name in keyof Descriptor]-?: z.ZodType<Descriptor[Name]> };

/** Relative paths in the descriptor start from `folder`. */
export function descriptorEntries(folder: string): Entries {
  return {
    description: text('description').optional().describe('What the table holds.'),
    key: columnList('key').describe('The columns that tell the rows apart, or none.'),
    position: position.describe('The columns of the position on the sky, or none.'),
    position_unit: positionUnit('position_unit').optional().describe('degrees, hours or radians.'),
    frame: frameName('frame').optional().describe('Such as ICRS, B1950 or galactic.'),
    time: time.describe('A date and a time of day, which are joined in a timestamp, or none.'),
    headers: headerChoices.optional(),
    indexes: section('indexes', {
      btree: columnList('btree').describe('For comparisons and ranges.'),
      trigram: columnList('trigram').describe('For LIKE with a wildcard in front.'),
    }).optional(),
    principal: columnList('principal').describe('The columns that are shown first.'),
    columns: columns.optional().describe('What is stated of single columns, by their names.'),
    examples: z.array(example, 'examples must be a list').optional().describe('Queries to try.'),
    foreign_keys: listOf(reference).optional().describe('How the table joins others.'),
    ...featureSchemas(folder),
  };
}

export function descriptorSchema(folder: string): z.ZodType<Descriptor> {
  return section('The descriptor', descriptorEntries(folder));
}
