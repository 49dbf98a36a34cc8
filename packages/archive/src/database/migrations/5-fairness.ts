import type { MigrationInterface, QueryRunner } from 'typeorm';

/** What each caller's jobs use, and totals that outlive the jobs. */
export class Fairness1797800000005 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE almagest.jobs
        ADD account text NOT NULL DEFAULT '',
        ADD lane text NOT NULL DEFAULT '',
        ADD queued_at timestamptz,
        ADD interruptions int4 NOT NULL DEFAULT 0,
        ADD stored_bytes float8 NOT NULL DEFAULT 0;
      CREATE INDEX jobs_heartbeat ON almagest.jobs (heartbeat_at) WHERE heartbeat_at IS NOT NULL;

      -- Kept by a trigger, so that a caller with a million jobs is checked as quickly as any.
      CREATE TABLE almagest.usage (account text PRIMARY KEY, waiting int4 NOT NULL, stored_bytes float8 NOT NULL);
      INSERT INTO almagest.usage SELECT '', count(*) FILTER (WHERE phase IN ('PENDING', 'QUEUED')), 0 FROM almagest.jobs;
      CREATE FUNCTION almagest.count_usage() RETURNS trigger LANGUAGE plpgsql AS $$
        DECLARE
          more int4 := coalesce((NEW.phase IN ('PENDING', 'QUEUED'))::int4, 0) - coalesce((OLD.phase IN ('PENDING', 'QUEUED'))::int4, 0);
          bytes float8 := coalesce(NEW.stored_bytes, 0) - coalesce(OLD.stored_bytes, 0);
        BEGIN
          INSERT INTO almagest.usage AS u VALUES (coalesce(NEW.account, OLD.account), more, bytes)
          ON CONFLICT (account) DO UPDATE SET waiting = u.waiting + more, stored_bytes = u.stored_bytes + bytes;
          IF TG_OP = 'DELETE' THEN
            DELETE FROM almagest.usage WHERE account = OLD.account AND waiting = 0 AND stored_bytes = 0;
          END IF;
          RETURN NULL;
        END
      $$;
      CREATE TRIGGER count_usage AFTER INSERT OR UPDATE OF phase, stored_bytes OR DELETE ON almagest.jobs
      FOR EACH ROW EXECUTE FUNCTION almagest.count_usage();

      CREATE TABLE almagest.job_totals (
        phase text,
        at_most_seconds float8,
        jobs float8 NOT NULL,
        seconds float8 NOT NULL,
        rows float8 NOT NULL,
        bytes float8 NOT NULL,
        PRIMARY KEY (phase, at_most_seconds)
      );
      CREATE FUNCTION almagest.total_job() RETURNS trigger LANGUAGE plpgsql AS $$
        DECLARE took float8 := coalesce(extract(epoch FROM NEW.ended_at - NEW.started_at), 0);
        BEGIN
          INSERT INTO almagest.job_totals AS t
          SELECT NEW.phase, min(bound), 1, took, NEW.row_count, NEW.stored_bytes
          FROM unnest('{0.1,1,10,60,600,3600,Infinity}'::float8[]) AS bound WHERE took <= bound
          ON CONFLICT (phase, at_most_seconds) DO UPDATE SET jobs = t.jobs + 1, seconds = t.seconds + took,
            rows = t.rows + excluded.rows, bytes = t.bytes + excluded.bytes;
          RETURN NULL;
        END
      $$;
      CREATE TRIGGER total AFTER UPDATE OF ended_at ON almagest.jobs
      FOR EACH ROW WHEN (OLD.ended_at IS NULL AND NEW.ended_at IS NOT NULL) EXECUTE FUNCTION almagest.total_job();
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP FUNCTION almagest.count_usage, almagest.total_job CASCADE;
      DROP INDEX almagest.jobs_heartbeat;
      DROP TABLE almagest.usage, almagest.job_totals;
      ALTER TABLE almagest.jobs DROP account, DROP lane, DROP queued_at, DROP interruptions, DROP stored_bytes`);
  }
}
