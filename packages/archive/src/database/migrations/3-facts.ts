import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Single values that all processes of an installation share. */
export class Facts1797800000003 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('CREATE TABLE almagest.facts (name text PRIMARY KEY, value text NOT NULL)');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE almagest.facts');
  }
}
