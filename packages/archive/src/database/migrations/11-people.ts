import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The roles of operator and PI, and users who set their own passwords. */
export class People1797800000011 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE almagest.users
        ADD is_operator bool NOT NULL DEFAULT false,
        ADD pi_of text[] NOT NULL DEFAULT '{}',
        ALTER password_hash DROP NOT NULL;

      CREATE TABLE almagest.password_links (
        owner text PRIMARY KEY REFERENCES almagest.users ON DELETE CASCADE,
        hash text NOT NULL UNIQUE,
        expires_at timestamptz NOT NULL
      );

      -- What was taken from a user, so that importing an old list does not give it back.
      CREATE TABLE almagest.revocations (
        owner text REFERENCES almagest.users ON DELETE CASCADE,
        program text,
        role text CHECK (role IN ('member', 'pi')),
        -- The name of a PI, or null for the operator.
        revoked_by text,
        revoked_at timestamptz NOT NULL DEFAULT now(),
        PRIMARY KEY (owner, program, role)
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE almagest.revocations, almagest.password_links;
      UPDATE almagest.users SET password_hash = '' WHERE password_hash IS NULL;
      ALTER TABLE almagest.users DROP is_operator, DROP pi_of, ALTER password_hash SET NOT NULL`);
  }
}
