import type { ClientBase } from 'pg';

export type Queryable = Pick<ClientBase, 'query'>;

export async function readFact(client: Queryable, name: string): Promise<string | undefined> {
  const { rows } = await client.query<{ value: string }>(
    'SELECT value FROM almagest.facts WHERE name = $1',
    [name],
  );
  return rows[0]?.value;
}

export async function writeFact(client: Queryable, name: string, value: string): Promise<void> {
  await client.query(
    'INSERT INTO almagest.facts VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET value = $2',
    [name, value],
  );
}

/** The fact's value, which is the proposed one unless another process came first. */
export async function ensureFact(
  client: Queryable,
  name: string,
  proposed: string,
): Promise<string> {
  await client.query('INSERT INTO almagest.facts VALUES ($1, $2) ON CONFLICT DO NOTHING', [
    name,
    proposed,
  ]);
  return (await readFact(client, name)) ?? proposed;
}
