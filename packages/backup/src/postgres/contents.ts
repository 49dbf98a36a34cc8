import type { Client } from 'pg';
import type { Contents } from '../folder/manifest';

/** Counts what an archive holds. It reads only columns that every release has. */
export async function readContents(client: Client): Promise<Contents> {
  const { rows } = await client.query<Contents>(`
    WITH published AS (SELECT * FROM tap_schema.tables WHERE origin <> 'standard')
    SELECT (SELECT count(*) FROM published)::float8 AS tables,
      (SELECT coalesce(sum(greatest(row_count, 0)), 0) FROM published)::float8 AS rows,
      (SELECT count(*) FROM almagest.users)::float8 AS users,
      (SELECT count(*) FROM almagest.jobs WHERE destroy_at > now())::float8 AS jobs,
      ARRAY(
        SELECT json_build_object('table', table_name, 'root', services -> 'files' ->> 'root')
        FROM published WHERE services -> 'files' ->> 'root' IS NOT NULL ORDER BY table_name
      ) AS "fileFolders"`);
  if (!rows[0]) throw new Error('The archive cannot be counted.');
  return rows[0];
}

export async function countMigrations(client: Client): Promise<number> {
  return (await client.query('SELECT FROM almagest.migrations')).rowCount ?? 0;
}
