import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Accounts, the owners of jobs, and what a table declares beyond its columns. */
export class Access1797800000004 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE almagest.users (
        name text PRIMARY KEY,
        password_hash text NOT NULL,
        programs text[] NOT NULL DEFAULT '{}',
        created_at timestamptz NOT NULL DEFAULT now()
      );

      CREATE TABLE almagest.tokens (
        id text PRIMARY KEY,
        hash text NOT NULL UNIQUE,
        owner text NOT NULL REFERENCES almagest.users ON DELETE CASCADE,
        kind text NOT NULL CHECK (kind IN ('api', 'session')),
        label text NOT NULL,
        created_at timestamptz NOT NULL DEFAULT now(),
        expires_at timestamptz
      );
      CREATE INDEX ON almagest.tokens (owner);

      CREATE TABLE almagest.login_attempts (
        key text PRIMARY KEY,
        count int4 NOT NULL,
        forget_at timestamptz NOT NULL
      );

      ALTER TABLE almagest.jobs
        ADD owner text,
        ADD service_url text NOT NULL DEFAULT '',
        ALTER visitor DROP NOT NULL;
      CREATE INDEX ON almagest.jobs (owner, created_at) WHERE owner IS NOT NULL;

      ALTER TABLE tap_schema.tables ADD services json NOT NULL DEFAULT '{}';
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE almagest.login_attempts, almagest.tokens, almagest.users;
      ALTER TABLE almagest.jobs DROP owner, DROP service_url;
      ALTER TABLE tap_schema.tables DROP services`);
  }
}
