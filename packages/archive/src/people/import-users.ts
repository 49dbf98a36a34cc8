import type { OpenFile, ReadOptions } from '@almagest/formats';
import { Accounts } from '../access/accounts';
import type { User } from '../access/caller';
import { giveRoles, readRevocations } from '../access/roles';
import type { Database } from '../database/database';
import { planImport, type ImportPlan } from './import-plan';
import { readEntries } from './lists/entries';
import { readRows } from './lists/rows';
import { findPrograms, warningsOn } from './programs-in-rows';

export interface ImportOptions extends Pick<ReadOptions, 'encoding' | 'pick'> {
  /** The names of columns to leave out. */
  readonly ignore?: readonly string[] | undefined;
  readonly dryRun?: boolean | undefined;
}

export interface ImportReport extends ImportPlan {
  /** What was assumed or left out in reading the file. */
  readonly notes: readonly string[];
  /** About programs that no row has. */
  readonly warnings: readonly string[];
}

/** Adds the users and roles of a list, all or none. New users have no password. */
export async function importUsers(
  database: Database,
  file: OpenFile,
  { encoding, pick, ignore = [], dryRun }: ImportOptions,
): Promise<ImportReport> {
  const rows = await readRows(file, { encoding, pick });
  // Which programs exist settles whether a space parts two of them.
  const inRows = await findPrograms(database);
  const granted = new Set((await new Accounts(database).list()).flatMap((user) => user.programs));
  const isKnown = (program: string): boolean =>
    program !== '' && (inRows.programs.has(program) || granted.has(program));
  const { entries, notes } = readEntries(rows, ignore, isKnown);
  const names = entries.map(({ name }) => name);

  const plan = await database.transaction(async (client) => {
    // Nobody may revoke a role between the plan and its writing. Signing in goes on.
    await client.query('LOCK TABLE almagest.users IN SHARE ROW EXCLUSIVE MODE');
    const { rows: users } = await client.query<Pick<User, 'name' | 'programs' | 'piOf'>>(
      'SELECT name, programs, pi_of AS "piOf" FROM almagest.users WHERE name = ANY ($1)',
      [names],
    );
    const plan = planImport(entries, users, await readRevocations(client, names));
    if (dryRun) return plan;
    await client.query('INSERT INTO almagest.users (name) SELECT unnest($1::text[])', [
      plan.newUsers,
    ]);
    await giveRoles(client, plan.grants);
    return plan;
  });
  const programs = plan.grants.map(({ program }) => program);
  return { ...plan, notes, warnings: warningsOn(programs, inRows) };
}
