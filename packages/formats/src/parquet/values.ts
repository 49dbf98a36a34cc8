import type { ParquetParsers, SchemaElement, SchemaTree } from 'hyparquet' with {
  'resolution-mode': 'import',
};
import { itemType, type Field, type FieldType } from '../field';
import { realText } from '../input/binary-values';
import { excerpt, type Cell } from '../input/incoming-table';
import { shortestFloat } from '../text/numbers';

/** `Date` would drop the microseconds. */
function timeText(ticks: bigint, perSecond: bigint): string {
  const fraction = ((ticks % perSecond) + perSecond) % perSecond;
  const seconds = new Date(Number((ticks - fraction) / perSecond) * 1000)
    .toISOString()
    .slice(0, -5);
  return `${seconds}.${String(perSecond + fraction).slice(1)}`;
}

export const PARSERS = {
  timestampFromMilliseconds: (ticks: bigint) => timeText(ticks, 1000n),
  timestampFromMicroseconds: (ticks: bigint) => timeText(ticks, 1_000_000n),
  timestampFromNanoseconds: (ticks: bigint) => timeText(ticks, 1_000_000_000n),
  dateFromDays: (days: number) => new Date(days * 86_400_000).toISOString().slice(0, 10),
} satisfies Partial<ParquetParsers>;

export function describeColumn({ element, children }: SchemaTree): Field {
  const { name } = element;
  if (children.length === 0)
    return {
      name,
      type: element.repetition_type === 'REPEATED' ? arrayOf(element) : typeOf(element),
    };
  const [list] = children;
  const item = list?.children[0] ?? list;
  const isList = element.converted_type === 'LIST' || element.logical_type?.type === 'LIST';
  if (!isList || !item || item.children.length > 0)
    throw new Error(`the column ${excerpt(name)} is nested`);
  return { name, type: arrayOf(item.element) };
}

function arrayOf(element: SchemaElement): FieldType {
  const type = typeOf(element);
  return type === 'date' || type === 'timestamp' ? 'text[]' : (`${type}[]` as FieldType);
}

function typeOf({
  type,
  converted_type: converted = 'UTF8',
  logical_type: logical,
}: SchemaElement): FieldType {
  if (converted === 'DATE' || logical?.type === 'DATE') return 'date';
  if (converted.startsWith('TIMESTAMP') || logical?.type === 'TIMESTAMP' || type === 'INT96')
    return 'timestamp';
  if (converted === 'DECIMAL' || type === 'DOUBLE') return 'double';
  if (type === 'FLOAT' || logical?.type === 'FLOAT16') return 'float';
  if (type === 'INT64' || converted === 'UINT_32') return 'long';
  if (type === 'INT32') return ['INT_8', 'UINT_8', 'INT_16'].includes(converted) ? 'short' : 'int';
  return type === 'BOOLEAN' ? 'boolean' : 'text';
}

export function toCell(value: unknown, type: FieldType): Cell {
  const items = itemType(type);
  if (items && Array.isArray(value))
    return value.map((item) => toCell(item, items) as string | null);
  if (value === null || value === undefined) return null;
  if (typeof value === 'number') return realText(type === 'float' ? shortestFloat(value) : value);
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  return typeof value === 'object'
    ? JSON.stringify(value)
    : (value as string | bigint | boolean).toString();
}
