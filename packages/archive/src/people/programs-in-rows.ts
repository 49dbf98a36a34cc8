import { inHeldSchema, programOf } from '../access/held/held-table';
import { publicName, storedName } from '../catalog/metadata';
import { readMetadata } from '../catalog/read-metadata';
import type { Database } from '../database/database';
import { quoted } from '../errors';
import { reasonOf } from '../log';
import { nearMisses } from './near-misses';

/** For each table. An observatory has some thousands of programs in a decade. */
const MAX_PROGRAMS = 200_000;
const MAX_SECONDS = 20;

/** The programs that rows have, hidden rows too. So it is for the operator's commands alone. */
export interface ProgramsInRows {
  readonly programs: ReadonlySet<string>;
  /** Whether any table's embargo names a column of programs. */
  readonly hasColumn: boolean;
  /** The tables that could not be read to their end, each with the reason. */
  readonly unread: readonly string[];
}

/** A SELECT of the programs in one part of a table. */
interface Source {
  readonly table: string;
  readonly sql: string;
}

/** With `wanted`, it reads no further once it has found all of those. */
export async function findPrograms(
  database: Database,
  wanted?: readonly string[],
): Promise<ProgramsInRows> {
  const sources = await sourcesOfPrograms(database);
  const [programs, unread] = [new Set<string>(), new Set<string>()];
  for (const { table, sql } of sources) {
    if (wanted?.every((program) => programs.has(program))) break;
    try {
      const found = await readDistinct(database, sql);
      for (const program of found) programs.add(program);
      if (found.length === MAX_PROGRAMS) unread.add(`${table} (it has too many programs)`);
    } catch (error) {
      unread.add(`${table} (${reasonOf(error)})`);
    }
  }
  return { programs, hasColumn: sources.length > 0, unread: [...unread] };
}

/** A warning for each of the programs that no row has. */
export function warningsOn(
  granted: readonly string[],
  { programs, hasColumn, unread }: ProgramsInRows,
): string[] {
  const missing = [...new Set(granted)].filter((program) => !programs.has(program));
  if (missing.length === 0) return [];
  const nearMissOf = nearMisses(programs);
  const warnings = missing.map((program) => {
    const near = nearMissOf(program);
    const hint = near === undefined ? '' : ` Did you mean ${quoted(near)}?`;
    return `No row has the program ${quoted(program)}.${hint}`;
  });
  if (!hasColumn) warnings.push("No table's embargo names a column of programs yet.");
  return [...warnings, ...unread.map((table) => `The rows of ${table} were not all checked.`)];
}

/** Held rows come first: they are fewer, and most grants are for them. */
async function sourcesOfPrograms({ pool }: Database): Promise<Source[]> {
  const held: Source[] = [];
  const others: Source[] = [];
  for (const table of (await readMetadata(pool)).tables) {
    const { embargo } = table.features;
    if (!embargo?.program) continue;
    const column = programOf(table, embargo);
    const source = (from: string): Source => ({
      table: publicName(table),
      sql: `SELECT DISTINCT ${column}::text AS program FROM ${from} WHERE ${column} IS NOT NULL`,
    });
    if (table.heldIn) held.push(source(inHeldSchema(table.heldIn)));
    others.push(source(storedName(table)));
  }
  return [...held, ...others];
}

function readDistinct(database: Database, sql: string): Promise<string[]> {
  return database.transaction(async (client) => {
    await client.query(`SET LOCAL statement_timeout = '${MAX_SECONDS}s'`);
    const { rows } = await client.query<{ program: string }>(`${sql} LIMIT ${MAX_PROGRAMS}`);
    return rows.map(({ program }) => program);
  }, 'READ ONLY');
}
