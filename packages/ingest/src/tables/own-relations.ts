import {
  ArchiveError,
  invalid,
  quoted,
  type PublishedColumn,
  type TableName,
} from '@almagest/archive';
import type { Queryable } from '@almagest/archive/publishing';
import type { FieldType } from '@almagest/formats';

// What PostgreSQL says of a table or view that the operator made.

/** Types that are read as they are stored. */
const NATIVE = new Map<string, FieldType>([
  ...Object.entries({
    bool: 'boolean',
    int2: 'short',
    int4: 'int',
    int8: 'long',
    float4: 'float',
    float8: 'double',
    text: 'text',
  } as const).flatMap(([name, type]): [string, FieldType][] => [
    [name, type],
    [`_${name}`, `${type}[]`],
  ]),
  ['date', 'date'],
  ['timestamp', 'timestamp'],
]);

/** Types that are cast when they are read. Any type in neither list is read as text. */
const CONVERTED = new Map<string, FieldType>([
  ['numeric', 'double'],
  ['_numeric', 'double[]'],
  ['timestamptz', 'timestamp'],
  ['_varchar', 'text[]'],
]);

interface Relation extends TableName {
  readonly oid: number;
  readonly kind: string;
  readonly description: string | null;
  readonly estimate: number;
  readonly hasSpatialIndex: boolean;
}

interface Attribute {
  readonly name: string;
  readonly stored: string;
  readonly declared: string;
  readonly description: string | null;
  readonly indexed: boolean;
}

export async function findRelation(client: Queryable, written: string): Promise<Relation> {
  const { rows } = await client.query<Relation>(
    `SELECT c.oid, nspname AS schema, relname AS name, relkind AS kind, obj_description(c.oid) AS description, reltuples AS estimate,
       EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND pg_get_indexdef(indexrelid) LIKE '%spoint(radians(%') AS "hasSpatialIndex"
     FROM pg_class AS c JOIN pg_namespace AS n ON n.oid = relnamespace
     WHERE relkind IN ('r', 'v', 'm', 'p', 'f') AND (nspname || '.' || relname) IN ($1, $2, 'public.' || $1)
     ORDER BY nspname || '.' || relname <> $1`,
    [written.replaceAll('"', ''), written.toLowerCase()],
  );
  if (!rows[0])
    throw new ArchiveError(
      'not-found',
      `The database has no table or view ${quoted(written)}. Write it as schema.table.`,
    );
  return rows[0];
}

export async function readAttributes(client: Queryable, { oid }: Relation): Promise<Attribute[]> {
  const { rows } = await client.query<Attribute>(
    `SELECT attname AS name, base.typname AS stored, format_type(atttypid, atttypmod) AS declared, col_description(attrelid, attnum) AS description,
       EXISTS (SELECT FROM pg_index WHERE indrelid = attrelid AND indkey[0] = attnum) AS indexed
     FROM pg_attribute JOIN pg_type AS own ON own.oid = atttypid
       JOIN pg_type AS base ON base.oid = coalesce(nullif(own.typbasetype, 0), own.oid)
     WHERE attrelid = $1 AND attnum > 0 AND NOT attisdropped ORDER BY attnum`,
    [oid],
  );
  if (rows.length === 0) throw invalid('The table has no columns.');
  return rows;
}

export function toColumn({ name, stored, declared, description }: Attribute): PublishedColumn {
  // Whole numbers are often identifiers, which a double would round.
  const digits = Number(/^numeric\((\d+),0\)$/.exec(declared)?.[1]);
  const whole = digits > 0 ? (digits <= 18 ? 'long' : 'text') : undefined;
  const type = NATIVE.get(stored) ?? whole ?? CONVERTED.get(stored) ?? 'text';
  // Text is declared as Unicode, since the operator may write any characters to the table later.
  return {
    name,
    storedAs: name,
    type,
    unicode: type.startsWith('text'),
    needsCast: !NATIVE.has(stored),
    description: description ?? undefined,
  };
}
