import type { MigrationInterface, QueryRunner } from 'typeorm';

/** What the operator says of the archive as a whole. It is part of the catalog. The other tables are the registry's. */
export class Site1797800000010 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE almagest.site (entries json NOT NULL, logo bytea, updated_at timestamptz NOT NULL);
      INSERT INTO almagest.site VALUES ('{}', NULL, now());
      CREATE TRIGGER announce AFTER UPDATE ON almagest.site EXECUTE FUNCTION almagest.announce_catalog();

      -- A deleted record has no digest.
      CREATE TABLE almagest.registry_records (
        identifier text PRIMARY KEY, digest text, created_at timestamptz NOT NULL, updated_at timestamptz NOT NULL);
      CREATE TABLE almagest.coverage (
        name text PRIMARY KEY, fingerprint text NOT NULL, measured json, expires_at timestamptz, rests_until timestamptz NOT NULL);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE almagest.site, almagest.registry_records, almagest.coverage');
  }
}
