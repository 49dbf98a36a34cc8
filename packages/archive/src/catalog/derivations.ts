import type { FieldType } from '@almagest/formats';

/** How a load works out values. A table's layout stores this as JSON, so that added rows get the same. */
export interface Derivations {
  /** Where the position comes from, if the file has none in ICRS degrees. */
  readonly positionSource?: PositionSource | undefined;
  readonly timeSource?: TimeSource | undefined;
  readonly computed?: readonly ComputedColumn[] | undefined;
  /** The columns that only updates fill. They come last, and are null in added rows. */
  readonly supplied?: readonly string[] | undefined;
  /** For a table of FITS headers. */
  readonly headers?: HeaderChoices | undefined;
}

type PositionUnit = 'degrees' | 'hours' | 'radians';

export interface PositionSource {
  /** One column, or the hours, minutes and perhaps seconds. */
  readonly longitude: readonly string[];
  /** A column with the latitude's sign alone. */
  readonly sign?: string | undefined;
  readonly latitude: readonly string[];
  /** Of plain numbers. With `hours`, the latitude is in degrees. */
  readonly unit: PositionUnit;
  /** Such as `ICRS`, `B1950` or `galactic`. */
  readonly frame: string;
  /** A column with each row's equinox. Where it is empty, `frame` counts. */
  readonly equinox?: string | undefined;
  /** A sexagesimal longitude is in degrees, and not in hours. */
  readonly isInDegrees?: boolean | undefined;
}

/** A date and a time of day, which are joined in `column`. */
export interface TimeSource {
  readonly date: string;
  readonly clock: string;
  readonly column: string;
}

export interface ComputedColumn {
  readonly name: string;
  /** ADQL on the other columns of its row. */
  readonly expression: string;
  /** If the descriptor states one. */
  readonly type?: FieldType | undefined;
}

/** What a descriptor says about reading FITS headers. */
export interface HeaderChoices {
  /** Two keywords, or `WCS` alone. */
  readonly position?: readonly string[] | undefined;
  readonly unit?: PositionUnit | undefined;
  readonly frame?: string | undefined;
  /** A keyword with a date or a Julian date, and perhaps one with the time of day. */
  readonly time?: readonly string[] | undefined;
  readonly timescale?: string | undefined;
}

/** The columns in which a table of headers has each frame's outline, and the diameter of a circle around it. */
export const FOOTPRINT = 'footprint';
export const FIELD_OF_VIEW = 'field_of_view';
