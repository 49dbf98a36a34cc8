import type { Header } from './header';

/** Gives the next pixel each time it is called. */
export type NextPixel = () => number;

/** By BITPIX. */
export const PIXELS: Readonly<Record<number, (bytes: DataView, index: number) => number>> = {
  8: (bytes, index) => bytes.getUint8(index),
  16: (bytes, index) => bytes.getInt16(2 * index),
  32: (bytes, index) => bytes.getInt32(4 * index),
  64: (bytes, index) => Number(bytes.getBigInt64(8 * index)),
  [-32]: (bytes, index) => bytes.getFloat32(4 * index),
  [-64]: (bytes, index) => bytes.getFloat64(8 * index),
};

/** By BITPIX. */
export const PIXEL_WRITERS: Readonly<
  Record<number, (bytes: DataView, index: number, value: number) => void>
> = {
  8: (bytes, index, value) => bytes.setUint8(index, value),
  16: (bytes, index, value) => bytes.setInt16(2 * index, value),
  32: (bytes, index, value) => bytes.setInt32(4 * index, value),
  64: (bytes, index, value) => bytes.setBigInt64(8 * index, BigInt(value)),
  [-32]: (bytes, index, value) => bytes.setFloat32(4 * index, value),
  [-64]: (bytes, index, value) => bytes.setFloat64(8 * index, value),
};

/** NaN if the header lacks it. */
export function numberIn(header: Pick<Header, 'cards'>, keyword: string): number {
  return Number(header.cards.get(keyword)?.value.replace(/d/i, 'e') || NaN);
}
