import type { Queryable } from '../database/queryable';

// A user's roles in programs. PostgreSQL works out each new list, so that two changes at the same
// moment both count.

/** A PI (principal investigator) is a member who also decides who else is one. */
export type Role = 'member' | 'pi';

export interface Grant {
  /** A user's name. */
  readonly owner: string;
  readonly program: string;
  readonly role: Role;
}

export interface Revocation extends Grant {
  /** The name of a PI, or null for the operator. */
  readonly revokedBy: string | null;
  readonly revokedAt: Date;
}

const CHANGED =
  'changed AS (SELECT * FROM json_to_recordset($1) AS grants (owner text, program text, role text))';

export async function giveRoles(client: Queryable, grants: readonly Grant[]): Promise<void> {
  await client.query(
    `WITH ${CHANGED},
     forgotten AS (
       DELETE FROM almagest.revocations AS r USING changed AS c
       WHERE r.owner = c.owner AND r.program = c.program AND r.role IN (c.role, 'member'))
     UPDATE almagest.users SET
       programs = ARRAY(SELECT unnest(programs) UNION SELECT unnest(joined) ORDER BY 1),
       pi_of = ARRAY(SELECT unnest(pi_of) UNION SELECT unnest(led) ORDER BY 1)
     FROM (SELECT owner, array_agg(program) AS joined, array_agg(program) FILTER (WHERE role = 'pi') AS led
           FROM changed GROUP BY owner) AS lists
     WHERE name = owner`,
    [JSON.stringify(grants)],
  );
}

/** Whoever is no longer a member is no PI either. */
export async function takeRoles(
  client: Queryable,
  grants: readonly Grant[],
  revokedBy: string | null,
): Promise<void> {
  await client.query(
    `WITH ${CHANGED},
     remembered AS (
       INSERT INTO almagest.revocations SELECT DISTINCT owner, program, role, $2::text FROM changed
       ON CONFLICT (owner, program, role) DO UPDATE SET revoked_by = excluded.revoked_by, revoked_at = now())
     UPDATE almagest.users SET
       programs = ARRAY(SELECT unnest(programs) EXCEPT SELECT unnest(abandoned) ORDER BY 1),
       pi_of = ARRAY(SELECT unnest(pi_of) EXCEPT SELECT unnest(touched) ORDER BY 1)
     FROM (SELECT owner, array_agg(program) FILTER (WHERE role = 'member') AS abandoned, array_agg(program) AS touched
           FROM changed GROUP BY owner) AS lists
     WHERE name = owner`,
    [JSON.stringify(grants), revokedBy],
  );
}

export async function readRevocations(
  client: Queryable,
  owners: readonly string[],
): Promise<Revocation[]> {
  const { rows } = await client.query<Revocation>(
    `SELECT owner, program, role, revoked_by AS "revokedBy", revoked_at AS "revokedAt"
     FROM almagest.revocations WHERE owner = ANY ($1)`,
    [owners],
  );
  return rows;
}
