import type { MigrationInterface, QueryRunner } from 'typeorm';

/**
 * What must outlive a table's rows: how the table was made, what operators decided about single
 * programs and files, and the rows of withdrawn files. Decisions outlive even the table.
 */
export class Decisions1797800000012 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE almagest.recipes (
        table_name text PRIMARY KEY REFERENCES tap_schema.tables ON DELETE CASCADE,
        recipe json NOT NULL
      );

      CREATE TABLE almagest.decisions (
        id int8 GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        table_name text NOT NULL,
        action text NOT NULL CHECK (action IN ('set', 'unset', 'withdraw', 'reinstate')),
        subject text NOT NULL CHECK (subject IN ('program', 'file')),
        column_name text NOT NULL,
        value text NOT NULL,
        until date,
        made_by text NOT NULL,
        made_at timestamptz NOT NULL,
        reason text
      );
      CREATE INDEX ON almagest.decisions (table_name);

      CREATE TABLE almagest.withdrawn_rows (
        table_name text NOT NULL REFERENCES tap_schema.tables ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED,
        cells json NOT NULL
      );
      CREATE INDEX ON almagest.withdrawn_rows (table_name);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE almagest.recipes, almagest.decisions, almagest.withdrawn_rows');
  }
}
