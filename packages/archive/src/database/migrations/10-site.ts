import type { MigrationInterface, QueryRunner } from 'typeorm';

/** What the operator says of the archive as a whole. It is part of the catalog. */
export class Site1797800000010 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE almagest.site (entries json NOT NULL, logo bytea, updated_at timestamptz NOT NULL);
      INSERT INTO almagest.site VALUES ('{}', NULL, now());
      CREATE TRIGGER announce AFTER UPDATE ON almagest.site EXECUTE FUNCTION almagest.announce_catalog();
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE almagest.site');
  }
}
