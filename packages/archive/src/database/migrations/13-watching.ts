import type { MigrationInterface, QueryRunner } from 'typeorm';

/** What the service is doing now, and how much it has been used. */
export class Watching1797800000013 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- Unlogged, since each process soon writes its row again.
      CREATE UNLOGGED TABLE almagest.processes (
        id text PRIMARY KEY,
        role text NOT NULL,
        host text NOT NULL,
        pid int4 NOT NULL,
        places int4 NOT NULL,
        started_at timestamptz NOT NULL DEFAULT now(),
        seen_at timestamptz NOT NULL,
        running int4 NOT NULL,
        -- json, because jsonb refuses a NUL, which a bad query may have.
        queries json NOT NULL,
        to_abort text[] NOT NULL DEFAULT '{}'
      );

      CREATE TABLE almagest.daily_usage (
        day date,
        -- The public name. The rows of the whole archive have an empty one.
        table_name text,
        queries int8 NOT NULL,
        rows int8 NOT NULL,
        result_bytes int8 NOT NULL,
        files int8 NOT NULL,
        file_bytes int8 NOT NULL,
        PRIMARY KEY (day, table_name)
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE almagest.daily_usage, almagest.processes');
  }
}
