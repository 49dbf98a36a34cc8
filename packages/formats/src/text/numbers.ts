import type { ByteSink } from '../rows/byte-sink';

// Digits are written by hand where that is exact: making strings of them takes most of a
// writer's time otherwise.

const ZERO = 0x30;
const MINUS = 0x2d;
const POINT = 0x2e;
const POWERS_OF_TEN = Int32Array.from({ length: 10 }, (_, exponent) => 10 ** exponent);

/** Writes a number from 0 to 2³¹ - 1, with zeros before it up to a width. */
function writeDigits(out: ByteSink, value: number, width = 1): void {
  let count = width;
  while (count < POWERS_OF_TEN.length && value >= (POWERS_OF_TEN[count] ?? 0)) count++;
  out.reserve(count);
  const { bytes, length } = out;
  for (let i = count - 1, rest = value | 0; i >= 0; i--) {
    const tens = (rest / 10) | 0;
    bytes[length + i] = ZERO + rest - 10 * tens;
    rest = tens;
  }
  out.length += count;
}

export function writeInteger(out: ByteSink, value: number): void {
  if (Math.abs(value) >= 2 ** 31) return out.ascii(String(value));
  if (value < 0) out.byte(MINUS);
  writeDigits(out, Math.abs(value));
}

export function writeLong(out: ByteSink, view: DataView, offset: number): void {
  const low = view.getInt32(offset + 4);
  if (view.getInt32(offset) === low >> 31) writeInteger(out, low);
  else out.ascii(String(view.getBigInt64(offset)));
}

/** The shortest text that reads back as this finite double. A whole one ends in `.0`. */
export function writeDouble(out: ByteSink, value: number): void {
  const size = Math.abs(value);
  const millionths = Math.round(size * 1e6);
  if (size >= 1e9 || millionths / 1e6 !== size) {
    const text = String(value);
    return out.ascii(Number.isInteger(value) && !text.includes('e') ? `${text}.0` : text);
  }
  if (value < 0 || Object.is(value, -0)) out.byte(MINUS);
  const whole = size | 0;
  writeDigits(out, whole);
  writeFraction(out, (millionths - whole * 1e6) | 0);
}

/** A point and millionths, without zeros at the end. */
export function writeFraction(out: ByteSink, millionths: number): void {
  let digits = millionths | 0;
  let width = 6;
  for (; width > 1 && digits % 10 === 0; width--) digits = (digits / 10) | 0;
  out.byte(POINT);
  writeDigits(out, digits, width);
}

/** The double with the fewest digits that rounds to this float. */
export function shortestFloat(value: number): number {
  if (Math.abs(value) < 1e7) {
    for (let scale = 1; scale <= 1e8; scale *= 10) {
      const candidate = Math.round(value * scale) / scale;
      if (Math.fround(candidate) === value) return candidate;
    }
  }
  for (let digits = 1; digits < 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return Number(value.toPrecision(9));
}
