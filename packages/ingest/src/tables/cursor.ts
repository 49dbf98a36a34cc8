import type { Queryable } from '@almagest/archive/publishing';

const BATCH_SIZE = 500;

/** The rows of a SELECT, some at a time. `client` must be in a transaction, and read one at a time. */
export async function* inBatches<Row extends object>(
  client: Queryable,
  select: string,
): AsyncGenerator<Row[]> {
  await client.query(`DECLARE batches NO SCROLL CURSOR FOR ${select}`);
  for (;;) {
    const { rows } = await client.query<Row>(`FETCH ${BATCH_SIZE} FROM batches`);
    if (rows.length === 0) break;
    yield rows;
  }
  await client.query('CLOSE batches');
}
