import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The five tables of TAP 1.1. The columns after the standard's are not shown to queries. */
export class TapSchema1797800000001 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE SCHEMA tap_schema;

      CREATE TABLE tap_schema.schemas (
        schema_name text PRIMARY KEY,
        utype text,
        description text,
        schema_index int4
      );

      CREATE TABLE tap_schema.tables (
        schema_name text NOT NULL REFERENCES tap_schema.schemas,
        table_name text PRIMARY KEY,
        table_type text NOT NULL,
        utype text,
        description text,
        table_index int4,
        bare_schema text NOT NULL,
        bare_name text NOT NULL,
        row_count int8,
        examples json NOT NULL DEFAULT '[]',
        origin text NOT NULL CHECK (origin IN ('standard', 'files', 'headers', 'adopted')),
        layout json
      );

      CREATE TABLE tap_schema.columns (
        table_name text NOT NULL REFERENCES tap_schema.tables ON DELETE CASCADE,
        column_name text NOT NULL,
        datatype text NOT NULL,
        arraysize text,
        xtype text,
        size int4,
        description text,
        utype text,
        unit text,
        ucd text,
        indexed int4 NOT NULL,
        principal int4 NOT NULL,
        std int4 NOT NULL,
        column_index int4,
        bare_name text NOT NULL,
        stored_name text NOT NULL,
        value_type text NOT NULL,
        needs_cast bool NOT NULL,
        PRIMARY KEY (table_name, column_name)
      );

      CREATE TABLE tap_schema.keys (
        key_id text PRIMARY KEY,
        from_table text NOT NULL REFERENCES tap_schema.tables ON DELETE CASCADE,
        target_table text NOT NULL REFERENCES tap_schema.tables ON DELETE CASCADE,
        description text,
        utype text
      );

      CREATE TABLE tap_schema.key_columns (
        key_id text NOT NULL REFERENCES tap_schema.keys ON DELETE CASCADE,
        from_column text NOT NULL,
        target_column text NOT NULL
      );

      CREATE FUNCTION almagest.announce_catalog() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN NOTIFY almagest_catalog; RETURN NULL; END
      $$;
    `);
    for (const table of ['schemas', 'tables', 'columns', 'keys', 'key_columns']) {
      await runner.query(`
        CREATE TRIGGER announce AFTER INSERT OR UPDATE OR DELETE ON tap_schema.${table}
        EXECUTE FUNCTION almagest.announce_catalog()`);
    }
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP SCHEMA tap_schema CASCADE; DROP FUNCTION almagest.announce_catalog');
  }
}
