import { storedName, type Embargo, type PublishedTable } from '../catalog/metadata';
import { periodOf, storedColumn } from '../catalog/release-day';
import { textArray } from './held/held-table';

/**
 * The guard hides the proprietary rows of an operator's own table, which Almagest may not split.
 *
 * PostgreSQL tests a row's conditions from the cheapest up. This guard claims to cost next to
 * nothing, so it comes first, and a condition that could fail never sees a hidden row. Unlike
 * row-level security, it leaves the planner free to use any index.
 *
 * It must not be inlined, which would lose the cost, and it must not fail for any values.
 */
export const GUARD_SQL = `
  CREATE OR REPLACE FUNCTION adql.is_visible(day anyelement, months anycompatible, program text, programs text[])
  RETURNS bool LANGUAGE plpgsql STABLE PARALLEL SAFE COST 1e-30 AS $$ BEGIN
    RETURN program = ANY (programs) OR CASE WHEN months BETWEEN 0 AND 100000 AND day < current_date + 1
      THEN day::date + make_interval(months => ceil(months)::int4) <= current_date END;
  END $$;`;

/** The condition for the rows that a member of these programs may see. */
export function visibilityOf(
  table: Pick<PublishedTable, 'columns'>,
  embargo: Embargo,
  programs: readonly string[],
): string {
  // The columns are passed without a cast, whose cost would let other conditions run before the guard.
  const date = storedColumn(table, embargo.date);
  const program = embargo.program ? storedColumn(table, embargo.program) : 'NULL';
  return `adql.is_visible(${date}, ${periodOf(table, embargo)}, ${program}, ${textArray(programs)})`;
}

export function guardedRows(
  table: PublishedTable,
  embargo: Embargo,
  programs: readonly string[],
): string {
  return `SELECT * FROM ${storedName(table)} WHERE ${visibilityOf(table, embargo, programs)}`;
}
