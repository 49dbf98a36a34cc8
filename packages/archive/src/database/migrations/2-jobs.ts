import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Jobs1797800000002 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    // json, because jsonb refuses a NUL, and a job with a bad query must still be stored.
    await runner.query(`
      CREATE TABLE almagest.jobs (
        id text PRIMARY KEY,
        visitor text NOT NULL,
        run_id text,
        phase text NOT NULL CHECK (phase IN ('PENDING', 'QUEUED', 'EXECUTING', 'COMPLETED', 'ERROR', 'ABORTED')),
        parameters json NOT NULL,
        execution_duration int4 NOT NULL,
        created_at timestamptz NOT NULL,
        started_at timestamptz,
        ended_at timestamptz,
        destroy_at timestamptz NOT NULL,
        attempt int4 NOT NULL DEFAULT 0,
        heartbeat_at timestamptz,
        row_count float8 NOT NULL DEFAULT 0,
        result json,
        error text
      );
      CREATE INDEX ON almagest.jobs (visitor, created_at);
      CREATE INDEX ON almagest.jobs (destroy_at);
      CREATE INDEX ON almagest.jobs (phase, created_at) WHERE phase IN ('QUEUED', 'EXECUTING');

      CREATE FUNCTION almagest.announce_job() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN PERFORM pg_notify('almagest_jobs', OLD.id); RETURN NULL; END
      $$;
      CREATE TRIGGER announce AFTER UPDATE OF phase OR DELETE ON almagest.jobs
      FOR EACH ROW EXECUTE FUNCTION almagest.announce_job();
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE almagest.jobs; DROP FUNCTION almagest.announce_job');
  }
}
