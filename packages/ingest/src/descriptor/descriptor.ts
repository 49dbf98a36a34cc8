import type { Example } from '@almagest/archive';
import type { HeaderChoices } from '@almagest/archive/publishing';
import type { FieldType } from '@almagest/formats';
import type { PositionUnit } from '@almagest/sky';
import type { FeatureChoices } from '../features/features';

export interface ColumnChoices {
  readonly type?: FieldType | undefined;
  readonly unit?: string | undefined;
  readonly ucd?: string | undefined;
  readonly description?: string | undefined;
  /** ADQL on the other columns. The load adds such a column. */
  readonly expression?: string | undefined;
}

/** Columns of a table that refer to those of another. It tells clients how to join them, and is not enforced. */
export interface Reference {
  readonly columns: readonly string[];
  readonly table: string;
  /** Without them, the other table's key. */
  readonly target?: readonly string[] | undefined;
  readonly description?: string | undefined;
}

/** What the operator states about a table. Whatever is left out is worked out. Columns are named as written: see `findColumn`. */
export interface Descriptor extends FeatureChoices {
  readonly description?: string | undefined;
  /** An empty list means none, here and for the position and the time. */
  readonly key?: readonly string[] | undefined;
  readonly position?: readonly string[] | undefined;
  readonly position_unit?: PositionUnit | undefined;
  readonly frame?: string | undefined;
  /** A date column and a time of day, which give a timestamp. */
  readonly time?: readonly string[] | undefined;
  readonly headers?: HeaderChoices | undefined;
  readonly indexes?:
    | {
        readonly btree?: readonly string[] | undefined;
        readonly trigram?: readonly string[] | undefined;
      }
    | undefined;
  readonly principal?: readonly string[] | undefined;
  readonly columns?: ReadonlyMap<string, ColumnChoices> | undefined;
  readonly examples?: readonly Example[] | undefined;
  readonly foreign_keys?: readonly Reference[] | undefined;
}
