import { randomBytes } from 'node:crypto';
import { quoteIdentifier, quoteLiteral } from '@almagest/adql';
import { storedPath, type TableName } from '../catalog/metadata';
import { ArchiveError } from '../errors';
import { readFact, writeFact, type Queryable } from './facts';

/**
 * The role that runs users' queries. It logs in by itself, since a session that only switched to
 * it could switch back.
 */
export interface ReaderRole {
  readonly name: string;
  readonly password: string;
}

/** Roles belong to the server, so a database that was restored elsewhere gets its role and rights again. */
export async function ensureReaderRole(client: Queryable): Promise<ReaderRole> {
  const { rows } = await client.query<{ name: string; present: boolean; granted: boolean }>(`
    SELECT name, EXISTS (SELECT FROM pg_roles WHERE rolname = name) AS present,
      EXISTS (SELECT FROM pg_roles WHERE rolname = name AND has_schema_privilege(oid, 'adql', 'USAGE')) AS granted
    FROM (SELECT left(current_database(), 50) || '_reader' AS name) AS role`);
  const { name = '', present, granted } = rows[0] ?? {};
  const known = await readFact(client, `password of ${name}`);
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
  const published = await client.query<TableName>(
    `SELECT bare_schema AS schema, bare_name AS name FROM tap_schema.tables
     WHERE bare_schema = 'TAP_SCHEMA' OR to_regclass(format('%I.%I', bare_schema, bare_name)) IS NOT NULL`,
  );
  for (const table of published.rows) await grantReading(client, name, table);
  await writeFact(client, `password of ${name}`, password);
  return { name, password };
}

export async function grantReading(
  client: Queryable,
  role: string,
  name: TableName,
): Promise<void> {
  const [schema, table] = storedPath(name);
  await client.query(`
    GRANT USAGE ON SCHEMA ${quoteIdentifier(schema)} TO ${quoteIdentifier(role)};
    GRANT SELECT ON ${quoteIdentifier(schema)}.${quoteIdentifier(table)} TO ${quoteIdentifier(role)}`);
}
