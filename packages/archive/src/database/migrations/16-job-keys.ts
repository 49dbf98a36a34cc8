import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Secrets that read one job without credentials, and the sessions whose jobs get one. */
export class JobKeys1797800000016 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE almagest.tokens ADD gives_job_keys bool NOT NULL DEFAULT false;

      CREATE TABLE almagest.job_keys (
        job text PRIMARY KEY REFERENCES almagest.jobs ON DELETE CASCADE,
        session text NOT NULL REFERENCES almagest.tokens ON DELETE CASCADE,
        hash text NOT NULL
      );
      CREATE INDEX ON almagest.job_keys (session);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE almagest.job_keys;
      ALTER TABLE almagest.tokens DROP gives_job_keys`);
  }
}
