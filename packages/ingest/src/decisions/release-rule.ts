import { createHash } from 'node:crypto';
import { quoteIdentifier, quoteLiteral, sqlType } from '@almagest/adql';
import type { PublishedColumn } from '@almagest/archive';
import {
  AT_ONCE,
  inHeldSchema,
  storedColumn,
  usualReleaseDayOf,
  type Embargo,
  type Queryable,
  type ReleaseRule,
  type SeparatedTable,
} from '@almagest/archive/publishing';
import { publicCondition } from '../features/embargo';
import { byColumn, requireColumnsOf } from './decided-rows';
import { inForce, NEVER, type Decision } from './decisions';

// The decisions are written into the function, and not looked up by it, so that it can be indexed.

export interface RuleDefinition {
  readonly rule: ReleaseRule;
  /** Creates the function, or replaces it. */
  readonly sql: string;
}

/**
 * The SQL for the release day of the row `loaded_row`, and the columns that it reads. The first of these
 * counts: a decision on the file, the condition for public rows, a decision on the program, the usual day.
 */
export function ruledDayOf(
  table: Pick<SeparatedTable, 'schema' | 'name' | 'columns'>,
  embargo: Embargo,
  decisions: readonly Decision[],
): { sql: string; columns: PublishedColumn[] } {
  const current = inForce(decisions, 'set');
  requireColumnsOf(current, table);
  const usual = usualReleaseDayOf(table, embargo);
  const condition = embargo.public ? publicCondition(embargo.public, table) : undefined;
  const on = (wanted: Decision['subject']): Decision[] =>
    current.filter(({ subject }) => subject === wanted);
  const days = [
    ...latestDayOf(table, on('file'), (until) => until),
    ...(condition ? [`CASE WHEN (${condition.sql}) = 1 THEN ${AT_ONCE} END`] : []),
    // An early release is not meant for what the program observes later.
    ...latestDayOf(
      table,
      on('program'),
      (until, at) => `CASE WHEN ${storedColumn(table, embargo.date)}::date > left(${at}, 10)::date
        THEN greatest(${until}, coalesce(${usual}, '${NEVER}')) ELSE ${until} END`,
    ),
    usual,
  ];

  const read = [
    embargo.date,
    embargo.months,
    ...byColumn(current).keys(),
    ...(condition?.columns ?? []),
  ];
  return {
    sql: `nullif(coalesce(${days.join(', ')}), '${NEVER}')`,
    columns: table.columns.filter(({ name }) => read.includes(name)),
  };
}

/**
 * The SQL for the day that the latest of these decisions gives a row, or nothing if there are none. A
 * row can meet several, since the embargo may have named another column when an earlier one was made.
 */
function latestDayOf(
  table: Pick<SeparatedTable, 'columns'>,
  decisions: readonly Decision[],
  dayOf: (until: string, at: string) => string,
): string[] {
  const candidates = [...byColumn(decisions)].map(([column, some]) => {
    const lookUp = (part: 'until' | 'at'): string => {
      const parts = JSON.stringify(Object.fromEntries(some.map((one) => [one.value, one[part]])));
      return `(${quoteLiteral(parts)}::jsonb ->> ${storedColumn(table, column)}::text)`;
    };
    return { at: lookUp('at'), day: dayOf(`${lookUp('until')}::date`, lookUp('at')) };
  });
  if (candidates.length < 2) return candidates.map(({ day }) => day);
  const rows = candidates.map(({ at, day }) => `(${at}::timestamptz, ${day})`);
  return [
    `(SELECT day FROM (VALUES ${rows.join(', ')}) AS decided (at, day) WHERE at IS NOT NULL ORDER BY at DESC LIMIT 1)`,
  ];
}

/** Undefined for a table whose dates and periods settle every release. */
export function defineRule(
  table: SeparatedTable,
  decisions: readonly Decision[],
): RuleDefinition | undefined {
  const { embargo } = table.features;
  if (!embargo.public && !decisions.some(({ action }) => action === 'set')) return undefined;
  const { sql: day, columns } = ruledDayOf(table, embargo, decisions);
  const row = columns.map(({ storedAs }, index) => `$${index + 1} AS ${quoteIdentifier(storedAs)}`);
  const body = `SELECT ${day} FROM (SELECT ${row.join(', ')}) AS loaded_row`;
  // Its own search path lets a restore call it, and spares each query the planner's attempt to inline it.
  const sql = `CREATE OR REPLACE FUNCTION ${inHeldSchema(table.heldIn)}(${columns.map(({ type }) => sqlType(type)).join(', ')})
    RETURNS date LANGUAGE sql IMMUTABLE PARALLEL SAFE SET search_path FROM CURRENT AS ${quoteLiteral(body)}`;
  const digest = createHash('sha256').update(sql).digest('hex').slice(0, 16);
  return { rule: { name: table.heldIn, columns: columns.map(({ name }) => name), digest }, sql };
}

/** Creates the rule's function, and returns the table with it. */
export async function withRule<Table extends SeparatedTable>(
  client: Queryable,
  table: Table,
  definition: RuleDefinition | undefined,
): Promise<Table> {
  if (definition) await client.query(definition.sql);
  const embargo = { ...table.features.embargo, rule: definition?.rule };
  return { ...table, features: { ...table.features, embargo } };
}
