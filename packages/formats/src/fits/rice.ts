import { FormatError } from '../input/incoming-table';
import { BitReader } from './bit-reader';
import type { NextPixel } from './pixels';

/** By the bytes of a pixel: the bits of a block's code, and the code of a block that is not packed. */
const CODES: Readonly<Record<number, readonly [bits: number, unpacked: number]>> = {
  1: [3, 7],
  2: [4, 15],
  4: [5, 26],
};

/**
 * Unpacks RICE_1. After the first value come the differences between neighbours, in blocks. A
 * block's code tells how many low bits of each are written out; the rest is a count of zero bits.
 */
export function ricePixels(bytes: Buffer, bytesPerPixel: number, blockSize: number): NextPixel {
  const [codeBits, unpackedCode] = CODES[bytesPerPixel] ?? [];
  if (codeBits === undefined || !(blockSize >= 1))
    throw new FormatError('Its Rice compression has an impossible BYTEPIX or BLOCKSIZE.');
  const pixelBits = 8 * bytesPerPixel;
  const unusedBits = 32 - pixelBits;
  const bits = new BitReader(bytes);
  let value = bits.take(pixelBits);
  let [code, leftInBlock] = [0, 0];
  return () => {
    if (leftInBlock < 1) [code, leftInBlock] = [bits.take(codeBits), blockSize];
    leftInBlock--;
    if (code > 0) {
      const folded =
        code === unpackedCode
          ? bits.take(pixelBits)
          : (bits.zerosBeforeOne() << (code - 1)) | bits.take(code - 1);
      // The differences 0, -1, 1, -2, … are written as 0, 1, 2, 3, …, and sums wrap around.
      value = (value + ((folded >>> 1) ^ -(folded & 1))) | 0;
    }
    return bytesPerPixel === 1 ? value & 0xff : (value << unusedBits) >> unusedBits;
  };
}
