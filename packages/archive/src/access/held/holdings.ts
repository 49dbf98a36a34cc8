import { quoteLiteral } from '@almagest/adql';
import { storedName } from '../../catalog/metadata';
import { releaseDayOf } from '../../catalog/release-day';
import type { Caller } from '../caller';
import {
  inHeldSchema,
  inOwnOrder,
  isReleased,
  programOf,
  textArray,
  TODAY,
  type SeparatedTable,
} from './held-table';
import { COPIES, holdsProgram } from './program-copies';

/** Each copy in a query costs planning time. A caller's smaller programs are read without one. */
const MAX_COPIES = 32;

/**
 * Runs a SELECT that the planner cannot look into. It takes this function for 100 rows, whatever
 * the SELECT reads, and never moves a user's condition inside it.
 */
export const UNPLANNED_ROWS_SQL = `
  CREATE OR REPLACE FUNCTION adql.unplanned_rows(row_type anyelement, query text)
  RETURNS SETOF anyelement LANGUAGE plpgsql STABLE PARALLEL SAFE ROWS 100 AS $$ BEGIN
    RETURN QUERY EXECUTE query;
  END $$;`;

/** The held rows of one table that a caller may see. All of this follows from those rows alone. */
export interface Holdings {
  /** The caller is on the staff, and sees all of them. */
  readonly isWhole?: boolean;
  /** Some rows' day has come, and they have not been moved to the public ones yet. */
  readonly hasDueRows: boolean;
  /** Those of the caller's programs that have held rows. */
  readonly programs: readonly string[];
  readonly copies: readonly { readonly name: string; readonly program: string }[];
}

const WHOLE: Holdings = { isWhole: true, hasDueRows: false, programs: [], copies: [] };

/** An expression that gives a caller's `Holdings`, as JSON. */
export function holdingsSql(table: SeparatedTable, { user }: Caller): string {
  if (user?.isStaff) return `${quoteLiteral(JSON.stringify(WHOLE))}::json`;
  const programs = user?.programs ?? [];
  const firstDay = `(SELECT min(${releaseDayOf(table, table.features.embargo)}) FROM ${inHeldSchema(table.heldIn)})`;
  const [own, copies] =
    programs.length === 0
      ? ["'[]'::json", "'[]'::json"]
      : [
          `ARRAY(SELECT program FROM unnest(${textArray(programs)}) AS granted (program)
             WHERE ${holdsProgram(table, 'granted.program')})`,
          `ARRAY(SELECT json_build_object('name', name, 'program', program) FROM ${COPIES}
             WHERE held_in = ${quoteLiteral(table.heldIn)} AND retired_at IS NULL AND program = ANY (${textArray(programs)})
             ORDER BY row_count DESC, program LIMIT ${MAX_COPIES})`,
        ];
  return `json_build_object('hasDueRows', ${firstDay} <= ${TODAY} IS TRUE, 'programs', ${own}, 'copies', ${copies})`;
}

export function hasAny({ isWhole = false, hasDueRows, programs }: Holdings): boolean {
  return isWhole || hasDueRows || programs.length > 0;
}

/** A SELECT of the public rows and these. The planner meets no table with a row that the caller may not see. */
export function rowsWith(table: SeparatedTable, holdings: Holdings): string {
  const held = holdings.isWhole ? [table.heldIn] : holdings.copies.map(({ name }) => name);
  const parts = [storedName(table), ...held.map(inHeldSchema)];
  const rest = uncopiedRows(table, holdings);
  // OFFSET keeps the function in a subquery. A bare one would stop a join from using the other parts' indexes.
  if (rest)
    parts.push(
      `(SELECT * FROM adql.unplanned_rows(NULL::${storedName(table)}, ${quoteLiteral(rest)}) OFFSET 0) AS held`,
    );
  return parts.map((part) => `SELECT * FROM ${part}`).join(' UNION ALL ');
}

function uncopiedRows(
  table: SeparatedTable,
  { hasDueRows, programs, copies }: Holdings,
): string | undefined {
  const copied = copies.map(({ program }) => program);
  const uncopied = programs.filter((program) => !copied.includes(program));
  if (!hasDueRows && uncopied.length === 0) return undefined;
  const { embargo } = table.features;
  const isOf = (some: readonly string[]): string =>
    `(${programOf(table, embargo)} = ANY (${textArray(some)}))`;
  return `SELECT * FROM ${inHeldSchema(table.heldIn)}
    WHERE ${isOf(uncopied)} OR ${isReleased(table, embargo)} AND ${isOf(copied)} IS NOT TRUE ${inOwnOrder(table)}`;
}
