import { randomBytes } from 'node:crypto';
import { quoteIdentifier, quoteLiteral } from '@almagest/adql';
import { ArchiveError } from '../errors';
import { readState, writeState } from './installation-state';
import type { Queryable } from './queryable';

/**
 * The role that runs users' queries. It logs in by itself, since a session that only switched to
 * it could switch back.
 */
export interface ReaderRole {
  readonly name: string;
  readonly password: string;
}

/**
 * Creates the role and gives it its rights, if it lacks them. A dump holds no roles, so this also
 * repairs a database that was restored on another server.
 */
export async function ensureReaderRole(
  client: Queryable,
  grantReading: (client: Queryable, role: string) => Promise<void>,
): Promise<ReaderRole> {
  const { rows } = await client.query<{ name: string; present: boolean; granted: boolean }>(`
    SELECT name, EXISTS (SELECT FROM pg_roles WHERE rolname = name) AS present,
      EXISTS (SELECT FROM pg_roles WHERE rolname = name AND has_schema_privilege(oid, 'adql', 'USAGE')) AS granted
    FROM (SELECT left(current_database(), 50) || '_reader' AS name) AS role`);
  const { name = '', present, granted } = rows[0] ?? {};
  const known = await readState(client, `password of ${name}`);
  if (granted && known) return { name, password: known };

  const password = randomBytes(24).toString('hex');
  const role = quoteIdentifier(name);
  await client
    .query(`${present ? 'ALTER' : 'CREATE'} ROLE ${role} LOGIN PASSWORD ${quoteLiteral(password)}`)
    .catch((error: unknown) => {
      const advice = 'The user in DATABASE_URL needs CREATEROLE for the first start.';
      throw new ArchiveError(
        'unavailable',
        `The role ${role}, which runs users' queries, cannot be made: ${(error as Error).message}. ${advice}`,
      );
    });
  await client.query(`GRANT USAGE ON SCHEMA adql TO ${role}`);
  await grantReading(client, name);
  await writeState(client, `password of ${name}`, password);
  return { name, password };
}
