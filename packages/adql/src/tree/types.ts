import type { DataType } from '../catalog';
import type { ValueType } from './nodes';

const INTEGERS: readonly ValueType[] = ['short', 'int', 'long'];

export function isInteger(type: ValueType): boolean {
  return INTEGERS.includes(type);
}

export function isNumeric(type: ValueType): boolean {
  return isInteger(type) || type === 'float' || type === 'double';
}

export function isTime(type: ValueType): boolean {
  return type === 'date' || type === 'timestamp';
}

export function isShape(type: ValueType): boolean {
  return type === 'point' || type === 'circle' || type === 'polygon';
}

/** The type that holds values of both, if they are of one kind. */
export function widerType(a: ValueType, b: ValueType): ValueType | undefined {
  if (a === b || b === 'null') return a;
  if (a === 'null') return b;
  if (isInteger(a) && isInteger(b)) return INTEGERS.indexOf(a) > INTEGERS.indexOf(b) ? a : b;
  if (isNumeric(a) && isNumeric(b)) return 'double';
  return isTime(a) && isTime(b) ? 'timestamp' : undefined;
}

/** The type in words, to follow a verb in a message. */
export function describeType(type: ValueType): string {
  if (type === 'null') return 'NULL';
  if (type === 'text') return 'text';
  if (type.endsWith('[]')) return 'an array';
  if (isNumeric(type)) return isInteger(type) ? 'a whole number' : 'a number';
  return `a ${type}`;
}

/** The type in which a value is returned. A bare NULL, which has none, is returned as text. */
export function resultType(type: ValueType): DataType {
  return type === 'null' ? 'text' : type;
}
