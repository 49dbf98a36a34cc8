import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The role of those who see all proprietary rows. */
export class Staff1797800000014 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE almagest.users ADD is_staff bool NOT NULL DEFAULT false');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE almagest.users DROP is_staff');
  }
}
