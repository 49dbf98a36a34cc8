import type { DataType } from '../catalog';

const SQL_TYPES: Readonly<Record<DataType, string>> = {
  boolean: 'bool',
  short: 'int2',
  int: 'int4',
  long: 'int8',
  float: 'float4',
  double: 'float8',
  text: 'text',
  'boolean[]': 'bool[]',
  'short[]': 'int2[]',
  'int[]': 'int4[]',
  'long[]': 'int8[]',
  'float[]': 'float4[]',
  'double[]': 'float8[]',
  'text[]': 'text[]',
  date: 'date',
  timestamp: 'timestamp',
  // Shapes are DALI's arrays of degrees: pgSphere's types would round them and stop at 90°.
  point: 'float8[]',
  circle: 'float8[]',
  polygon: 'float8[]',
};

/** The PostgreSQL type that holds values of a data type. */
export function sqlType(type: DataType): string {
  return SQL_TYPES[type];
}
