import { storedName, type ObscoreMapping, type PublishedTable } from '../../catalog/metadata';
import { fieldWidths } from '../../catalog/obscore/mapping';
import { releaseDayOf } from '../../catalog/release-day';
import type { Queryable } from '../../database/queryable';
import type { Caller } from '../caller';
import { inHeldSchema, isSeparated, programOf, TODAY } from './held-table';

// An image search must know the widest field of view: an image's centre can be that far from the
// position. The catalog has the widest among the public rows. Held rows that are wider are noted
// here, with their program and their day, and count only for callers who may see them.

const WIDER_FIELDS = inHeldSchema('wider_fields');
const WHOLE_SKY = 360;

/** Notes the held rows that are wider than all public ones, and returns the widest public field. */
export async function measureFields(
  client: Queryable,
  table: Omit<PublishedTable, 'examples'>,
  mapping: ObscoreMapping,
  sqlName = storedName(table),
): Promise<number> {
  const { rows } = await client.query<{ width: number }>(
    `SELECT least(coalesce(max(width), 0), ${WHOLE_SKY}) AS width
     FROM (${fieldWidths(table, mapping, `TABLE ${sqlName}`)}) AS images`,
  );
  const widest = rows[0]?.width ?? 0;
  if (!isSeparated(table)) return widest;

  const { embargo } = table.features;
  await forgetWiderFields(client, table.heldIn);
  await client.query(
    `INSERT INTO ${WIDER_FIELDS} SELECT $1, program, day, least(max(width), ${WHOLE_SKY})
     FROM (
       SELECT ${programOf(table, embargo)} AS program, ${releaseDayOf(table, embargo)} AS day,
         (${fieldWidths(table, mapping, 'SELECT held.*')}) AS width
       FROM ${inHeldSchema(table.heldIn)} AS held
     ) AS images GROUP BY program, day HAVING max(width) > $2`,
    [table.heldIn, widest],
  );
  return widest;
}

export async function forgetWiderFields(client: Queryable, heldIn: string): Promise<void> {
  await client.query(`DELETE FROM ${WIDER_FIELDS} WHERE held_in = $1`, [heldIn]);
}

/** The widest field of view in `ivoa.obscore` that a caller may see, in degrees. */
export async function widestFieldFor(
  client: Queryable,
  tables: readonly PublishedTable[],
  { user }: Caller,
): Promise<number> {
  const mapped = tables.filter(({ features }) => features.obscore);
  const widths = mapped.map(({ features: { embargo, obscore }, heldIn }) =>
    // Behind a guard, the widest field may be that of a hidden row.
    embargo && !heldIn ? WHOLE_SKY : (obscore?.widestField ?? WHOLE_SKY),
  );
  const heldTables = mapped.flatMap(({ heldIn }) => heldIn ?? []);
  if (heldTables.length > 0) {
    const { rows } = await client.query<{ width: number | null }>(
      `SELECT max(width) AS width FROM ${WIDER_FIELDS}
       WHERE held_in = ANY ($1) AND (release_day <= ${TODAY} OR program = ANY ($2) OR $3)`,
      [heldTables, user?.programs ?? [], user?.isStaff ?? false],
    );
    widths.push(rows[0]?.width ?? 0);
  }
  // With no mapped table, `ivoa.obscore` is the operator's own, and nothing is known of it.
  return widths.length > 0 ? Math.max(...widths) : WHOLE_SKY;
}
