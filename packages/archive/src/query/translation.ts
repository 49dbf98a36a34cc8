import {
  AdqlError,
  translate,
  type ResultColumn,
  type Table,
  type TranslateOptions,
} from '@almagest/adql';
import type { Field } from '@almagest/formats';
import type { Caller } from '../access/caller';
import { viewFor } from '../access/callers-view';
import type { PublishedColumn, PublishedTable } from '../catalog/metadata';
import { linkServiceFor, type FileLinks } from './link-service';

// What goes in and out is plain data, so that this can run on another thread.

export interface TranslationTask {
  readonly query: string;
  readonly tables: readonly PublishedTable[];
  readonly uploads: readonly Table<PublishedColumn>[];
  readonly caller: Caller;
  readonly options: TranslateOptions;
}

export interface Statement {
  readonly sql: string;
  readonly fields: readonly Field[];
  readonly links: FileLinks | undefined;
}

export type Translated = Statement | { readonly refusal: string };

export function translateTask({
  query,
  tables,
  uploads,
  caller,
  options,
}: TranslationTask): Translated {
  const view = viewFor(tables, caller);
  try {
    const { sql, columns } = translate(
      query,
      { ...view, tables: [...view.tables, ...uploads] },
      options,
    );
    return { sql, fields: columns.map(toField), links: linkServiceFor(columns, tables, caller) };
  } catch (error) {
    if (error instanceof AdqlError) return { refusal: error.message };
    throw error;
  }
}

function toField({ source, ...column }: ResultColumn<PublishedColumn>): Field {
  return { ...column, arraysize: source?.arraysize, xtype: source?.xtype, utype: source?.utype };
}
