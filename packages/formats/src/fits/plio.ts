import { FormatError } from '../input/incoming-table';
import type { NextPixel } from './pixels';

/** An instruction is a 16-bit word: its kind, and then a number of this many bits. */
const NUMBER_BITS = 12;

const [ZEROS, SET, RAISE, LOWER, LEVELS, ZEROS_THEN_LEVEL, RAISE_AND_WRITE, LOWER_AND_WRITE] = [
  0, 1, 2, 3, 4, 5, 6, 7,
];

/**
 * Unpacks PLIO_1, IRAF's format for masks. It is a list of instructions, which change a current
 * level or write runs of zeros or of that level. All pixels after the last instruction are 0.
 */
export function plioPixels(bytes: Buffer): NextPixel {
  const word = (index: number): number => {
    if (index < 0 || 2 * index + 2 > bytes.length)
      throw new FormatError('A tile of its image is damaged: it ends early.');
    return bytes.readInt16BE(2 * index);
  };
  // An old list has its length in the third word, and a newer one has a negative version there.
  const isOld = word(2) > 0;
  const end = isOld ? word(2) : word(3) + (word(4) << 15);
  let next = isOld ? 3 : word(1);
  let [level, zerosLeft, levelsLeft] = [1, 0, 0];

  const follow = (instruction: number): void => {
    const [kind, number] = [instruction >> NUMBER_BITS, instruction % 2 ** NUMBER_BITS];
    if (kind < 0) throw new FormatError('A tile of its image is damaged: it is no PLIO list.');
    if (kind === ZEROS) zerosLeft = number;
    if (kind === LEVELS) levelsLeft = number;
    if (kind === ZEROS_THEN_LEVEL && number > 0) [zerosLeft, levelsLeft] = [number - 1, 1];
    if (kind === SET) level = (word(next++) << NUMBER_BITS) + number;
    if (kind === RAISE || kind === RAISE_AND_WRITE) level += number;
    if (kind === LOWER || kind === LOWER_AND_WRITE) level -= number;
    if (kind === RAISE_AND_WRITE || kind === LOWER_AND_WRITE) levelsLeft = 1;
  };

  return () => {
    while (zerosLeft + levelsLeft === 0) {
      if (next >= end) return 0;
      follow(word(next++));
    }
    if (zerosLeft > 0) {
      zerosLeft--;
      return 0;
    }
    levelsLeft--;
    return level;
  };
}
