import { shortestFloat } from '../text/numbers';

/** A big-endian number, as VOTable and FITS both store them. */
export interface Primitive {
  readonly size: number;
  readonly read: (bytes: Buffer, offset: number) => string | null;
}

/** `String` would drop the sign of zero. */
export function realText(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

export const PRIMITIVES = {
  boolean: {
    size: 1,
    read: (bytes, offset) =>
      /[TF01]/i.exec(bytes.toString('latin1', offset, offset + 1))?.[0] ?? null,
  },
  byte: { size: 1, read: (bytes, offset) => String(bytes.readUInt8(offset)) },
  short: { size: 2, read: (bytes, offset) => String(bytes.readInt16BE(offset)) },
  int: { size: 4, read: (bytes, offset) => String(bytes.readInt32BE(offset)) },
  long: { size: 8, read: (bytes, offset) => String(bytes.readBigInt64BE(offset)) },
  float: { size: 4, read: (bytes, offset) => realText(shortestFloat(bytes.readFloatBE(offset))) },
  double: { size: 8, read: (bytes, offset) => realText(bytes.readDoubleBE(offset)) },
} satisfies Record<string, Primitive>;

export function readItems(
  { size, read }: Primitive,
  bytes: Buffer,
  offset: number,
  count: number,
): (string | null)[] {
  return Array.from({ length: count }, (_, index) => read(bytes, offset + index * size));
}

/** The highest bit of each byte comes first. */
export function readBits(bytes: Buffer, offset: number, count: number): string[] {
  return Array.from({ length: count }, (_, index) =>
    String((bytes.readUInt8(offset + (index >> 3)) >> (7 - (index & 7))) & 1),
  );
}

/** Cuts the text of a two-dimensional character array into its strings. */
export function splitStrings(text: string, width: number): string[] {
  return Array.from({ length: Math.ceil(text.length / width) }, (_, index) =>
    untilNul(text.slice(index * width, (index + 1) * width)).trimEnd(),
  );
}

export function untilNul(text: string): string {
  return text.split('\0', 1)[0] ?? '';
}
