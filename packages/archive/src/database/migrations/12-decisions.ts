import type { MigrationInterface, QueryRunner } from 'typeorm';

/** What operators decide about a table's rows, kept apart from the rows so that it outlives a reload. */
export class Decisions1797800000012 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE almagest.decisions (
        id int8 GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        table_name text NOT NULL
      )`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE almagest.decisions');
  }
}
