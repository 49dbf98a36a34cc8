// HCOMPRESS_1 keeps a tile's H-transform: the sum and three differences of each square of 2 × 2 pixels,
// then the same of those sums, and so on. The transform is written one bit plane at a time.
// Its numbers can pass 32 bits, so this file calculates where C would shift and mask.
import { FormatError } from '../input/incoming-table';
import { BitReader } from './bit-reader';
import type { Pace } from './pace';

const MAGIC = 0xdd99;
const HEADER_BYTES = 25;
/** A double holds integers of 53 bits. */
const MAX_BIT_PLANES = 52;
const [WRITTEN_OUT, AS_TREE] = [0, 15];

/** The patterns of 2 × 2 bits, by their Huffman codes with a 1 in front. */
const PATTERNS = new Map(
  Object.entries({
    ...{ '000': 1, '001': 2, '010': 4, '011': 8, '1000': 3, '1001': 5, '1010': 10, '1011': 12 },
    ...{ '1100': 15, '11010': 6, '11011': 7, '11100': 9, '11101': 11, '11110': 13 },
    ...{ '111110': 0, '111111': 14 },
  }).map(([code, pattern]) => [parseInt(`1${code}`, 2), pattern]),
);

interface Size {
  readonly rows: number;
  readonly columns: number;
}

interface Grid<Values> extends Size {
  readonly values: Values;
}

/** A tile's `count` pixels. */
export async function hcompressPixels(
  bytes: Buffer,
  count: number,
  pace: Pace,
): Promise<Float64Array> {
  if (bytes.length < HEADER_BYTES || bytes.readUInt16BE() !== MAGIC) throw damaged();
  const [rows, columns] = [bytes.readUInt32BE(2), bytes.readUInt32BE(6)];
  if (rows * columns !== count) throw damaged();
  const transform = { rows, columns, values: new Float64Array(count) };
  const { values } = transform;
  const bits = new BitReader(bytes.subarray(HEADER_BYTES));

  // The four quarters follow each other. The two in between have the same number of planes.
  const first = halved(transform, 1);
  for (const [down, across] of [
    [0, 0],
    [0, 1],
    [1, 0],
    [1, 1],
  ] as const) {
    const planes = bytes.readUInt8(22 + down + across);
    if (planes > MAX_BIT_PLANES) throw damaged();
    const quarter = {
      rows: down ? rows - first.rows : first.rows,
      columns: across ? columns - first.columns : first.columns,
    };
    const corner = down * first.rows * columns + across * first.columns;
    for (let plane = planes - 1; plane >= 0; plane--) {
      const [patterns, bit] = [readPatterns(bits, quarter), 2 ** plane];
      forEachOne(patterns, quarter, (row, column) => {
        const at = corner + row * columns + column;
        values[at] = (values[at] ?? 0) + bit;
      });
      if (pace.isDueAfter(count / 4)) await pace.pause();
    }
  }
  if (bits.take(4) !== 0) throw damaged();

  // Each number that is not 0 has a sign. The sum of all pixels is in the header.
  bits.skipRestOfByte();
  const scale = Math.max(1, bytes.readInt32BE(10));
  for (let at = 0; at < count; at++)
    if (values[at]) values[at] = (values[at] ?? 0) * (bits.take(1) ? -scale : scale);
  values[0] = Number(bytes.readBigInt64BE(14)) * scale;
  return inverted(transform, pace);
}

function damaged(): FormatError {
  return new FormatError('A tile of its image is damaged: it is no HCOMPRESS_1 data of its size.');
}

function halved({ rows, columns }: Size, times: number): Size {
  return { rows: Math.ceil(rows / 2 ** times), columns: Math.ceil(columns / 2 ** times) };
}

/** How often a size must be halved to leave one cell. */
function levelsOf({ rows, columns }: Size): number {
  return 32 - Math.clz32(Math.max(1, rows, columns) - 1);
}

/** One bit plane, as a pattern of four bits for each square of 2 × 2. */
function readPatterns(bits: BitReader, size: Size): Grid<Uint8Array> {
  const form = bits.take(4);
  if (form === WRITTEN_OUT) {
    const half = halved(size, 1);
    return { ...half, values: new Uint8Array(half.rows * half.columns).map(() => bits.take(4)) };
  }
  if (form !== AS_TREE) throw damaged();
  // Each bit of a pattern tells whether a square of the next finer level has any bit set.
  let grid = { rows: 1, columns: 1, values: Uint8Array.of(readPattern(bits)) };
  for (let level = levelsOf(size) - 1; level >= 1; level--) {
    const finer = halved(size, level);
    const values = new Uint8Array(finer.rows * finer.columns);
    forEachOne(grid, finer, (row, column) => (values[row * finer.columns + column] = 1));
    for (let at = values.length - 1; at >= 0; at--) if (values[at]) values[at] = readPattern(bits);
    grid = { ...finer, values };
  }
  return grid;
}

function readPattern(bits: BitReader): number {
  for (let code = 8 + bits.take(3); ; code = 2 * code + bits.take(1)) {
    const pattern = PATTERNS.get(code);
    if (pattern !== undefined) return pattern;
  }
}

/** Visits the places, in a grid of twice the size, whose bits are set. The highest bit is the first place. */
function forEachOne(
  { rows, columns, values }: Grid<Uint8Array>,
  within: Size,
  visit: (row: number, column: number) => void,
): void {
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++) {
      const pattern = values[row * columns + column] ?? 0;
      for (let place = 0; pattern && place < 4; place++) {
        const [y, x] = [2 * row + (place >> 1), 2 * column + (place & 1)];
        if (pattern & (8 >> place) && y < within.rows && x < within.columns) visit(y, x);
      }
    }
}

/** From the sum of all pixels, each level's differences give the sums of four times as many squares. */
async function inverted(transform: Grid<Float64Array>, pace: Pace): Promise<Float64Array> {
  const levels = levelsOf(transform);
  const at = (row: number, column: number): number =>
    transform.values[row * transform.columns + column] ?? 0;
  let sums = Float64Array.of(rounded(at(0, 0), 2 ** (levels + 1)));
  for (let level = levels - 1; level >= 0; level--) {
    const [coarse, { rows, columns }] = [halved(transform, level + 1), halved(transform, level)];
    const [unit, divisor] = [2 ** level, level === 0 ? 4 : 2];
    const finer = new Float64Array(rows * columns);
    for (let row = 0; row < coarse.rows; row++) {
      for (let column = 0; column < coarse.columns; column++) {
        // At an odd edge, a square lacks its second row or column, and the differences to it.
        const [hasRow, hasColumn] = [2 * row + 1 < rows, 2 * column + 1 < columns];
        const [farRow, farColumn] = [coarse.rows + row, coarse.columns + column];
        // The transform drops low bits that follow from the other numbers, and this restores them.
        const cross = hasRow && hasColumn ? rounded(at(farRow, farColumn), unit) : 0;
        const low = bitOf(cross, unit) * unit;
        const down = hasRow ? towardsZero(rounded(at(farRow, column), 2 * unit), low) : 0;
        const across = hasColumn ? towardsZero(rounded(at(row, farColumn), 2 * unit), low) : 0;
        const parity = bitOf(cross, 2 * unit) ^ bitOf(down, 2 * unit) ^ bitOf(across, 2 * unit);
        const [stored, high] = [sums[row * coarse.columns + column] ?? 0, 2 * unit * parity];
        const sum = stored < 0 && low === 0 ? stored + high : stored + low - high;

        const first = 2 * row * columns + 2 * column;
        finer[first] = Math.floor((sum - down - across + cross) / divisor);
        if (hasColumn) finer[first + 1] = Math.floor((sum - down + across - cross) / divisor);
        if (hasRow) finer[first + columns] = Math.floor((sum + down - across - cross) / divisor);
        if (hasRow && hasColumn)
          finer[first + columns + 1] = Math.floor((sum + down + across + cross) / divisor);
      }
      if (pace.isDueAfter(2 * columns)) await pace.pause();
    }
    sums = finer;
  }
  return sums;
}

/** To a multiple of `step`. Halves go away from 0. */
function rounded(value: number, step: number): number {
  return Math.sign(value) * step * Math.round(Math.abs(value) / step);
}

function towardsZero(value: number, by: number): number {
  return value >= 0 ? value - by : value + by;
}

/** The bit of the given worth, in two's complement. */
function bitOf(value: number, worth: number): number {
  return Math.abs(Math.floor(value / worth) % 2);
}
