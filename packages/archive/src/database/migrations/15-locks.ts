import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Accounts that are kept, but let nobody in. */
export class Locks1797800000015 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE almagest.users ADD is_locked bool NOT NULL DEFAULT false');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE almagest.users DROP is_locked');
  }
}
