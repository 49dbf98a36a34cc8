import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The kind of each job, and an index for reading one caller's line of jobs. */
export class JobKinds1797800000006 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE almagest.jobs ADD kind text NOT NULL DEFAULT 'query';
      CREATE INDEX jobs_line ON almagest.jobs (account, phase) WHERE phase IN ('QUEUED', 'EXECUTING');
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP INDEX almagest.jobs_line; ALTER TABLE almagest.jobs DROP kind');
  }
}
