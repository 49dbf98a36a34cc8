export type ScalarType = 'boolean' | 'short' | 'int' | 'long' | 'float' | 'double' | 'text';
export type ShapeType = 'point' | 'circle' | 'polygon';
export type FieldType = ScalarType | `${ScalarType}[]` | ShapeType | 'date' | 'timestamp';

/** A column of a table. */
export interface Field {
  readonly name: string;
  readonly type: FieldType;
  /** Text that may hold characters outside ASCII. */
  readonly unicode?: boolean | undefined;
  /** The dimensions of an array, as VOTable writes them: `3`, `2x*`. Without: any length. */
  readonly arraysize?: string | undefined;
  readonly unit?: string | undefined;
  readonly ucd?: string | undefined;
  readonly utype?: string | undefined;
  /** For an xtype that the type does not imply, such as `interval`. */
  readonly xtype?: string | undefined;
  readonly description?: string | undefined;
}

export function isShape(type: FieldType): type is ShapeType {
  return type === 'point' || type === 'circle' || type === 'polygon';
}

/** The type of the items of an array or a shape; undefined for a single value. */
export function itemType(type: FieldType): ScalarType | undefined {
  if (isShape(type)) return 'double';
  return type.endsWith('[]') ? (type.slice(0, -2) as ScalarType) : undefined;
}
