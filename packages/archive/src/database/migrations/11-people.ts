import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The operator's role. */
export class People1797800000011 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`ALTER TABLE almagest.users ADD is_operator bool NOT NULL DEFAULT false`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE almagest.users DROP is_operator');
  }
}
