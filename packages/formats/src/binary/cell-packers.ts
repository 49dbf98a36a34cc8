import { itemType, type Field, type FieldType, type ScalarType } from '../field';
import type { ByteSink } from '../rows/byte-sink';
import { cellPrinter, PLAIN_WORDS, type CellPrinter } from '../text/cell-printer';

// Writes cells for the two binary formats, VOTable's BINARY2 and FITS. Both store numbers as
// PostgreSQL sends them, big-endian, so a number's bytes are copied as they are.

export type NumberType = Exclude<ScalarType, 'text'>;

/** What stands where a value is missing: NaN, or the smallest integer. */
export const MISSING: Readonly<Record<NumberType, Buffer>> = {
  boolean: Buffer.from([0]),
  short: Buffer.from([0x80, 0]),
  int: Buffer.from([0x80, 0, 0, 0]),
  long: Buffer.from([0x80, 0, 0, 0, 0, 0, 0, 0]),
  float: Buffer.from([0x7f, 0xc0, 0, 0]),
  double: Buffer.from([0x7f, 0xf8, 0, 0, 0, 0, 0, 0]),
};

/** The type of a column's numbers, single or in arrays; undefined for what is written as text. */
export function numberType(type: FieldType): NumberType | undefined {
  const single = itemType(type) ?? type;
  return single in MISSING ? (single as NumberType) : undefined;
}

const copyCell: CellPrinter = ({ view, start, end }, out) => out.copy(view, start, end);

export function numberPacker(type: NumberType): CellPrinter {
  if (type === 'boolean') return ({ bytes, start }, out) => out.ascii(bytes[start] ? 'T' : 'F');
  return copyCell;
}

export function repeatBytes(out: ByteSink, bytes: Buffer, times: number): void {
  for (let i = 0; i < times; i++) out.append(bytes);
}

/** Writes the UTF-8 of a text or a time, or of an array of texts in its fixed width. */
export function textPacker(field: Field): CellPrinter {
  if (field.type === 'text') return copyCell;
  return cellPrinter(field, {
    ...PLAIN_WORDS,
    special: new Uint8Array(256),
    escape: (text) => text,
    padsTexts: true,
  });
}
