import type { Queryable } from './queryable';

// Named values that all processes of an installation share, such as its id and whether the sample
// was loaded. They are kept in the table `almagest.facts`.

export async function readState(client: Queryable, name: string): Promise<string | undefined> {
  const { rows } = await client.query<{ value: string }>(
    'SELECT value FROM almagest.facts WHERE name = $1',
    [name],
  );
  return rows[0]?.value;
}

export async function writeState(client: Queryable, name: string, value: string): Promise<void> {
  await client.query(
    'INSERT INTO almagest.facts VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET value = $2',
    [name, value],
  );
}

/** Stores the proposed value unless there is one already, and returns the one that is stored. */
export async function ensureState(
  client: Queryable,
  name: string,
  proposed: string,
): Promise<string> {
  await client.query('INSERT INTO almagest.facts VALUES ($1, $2) ON CONFLICT DO NOTHING', [
    name,
    proposed,
  ]);
  return (await readState(client, name)) ?? proposed;
}
