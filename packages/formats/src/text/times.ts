import { ByteSink } from '../rows/byte-sink';
import { writeFraction } from './numbers';

/** PostgreSQL counts from the start of 2000. */
export const EPOCH_MILLISECONDS = Date.UTC(2000, 0, 1);

const MICROSECONDS_A_DAY = 86_400_000_000;
const [ZERO, COLON, T] = [0x30, 0x3a, 0x54];

// Neighbouring rows are mostly of one day.
let lastDay = NaN;
let isEndless = false;
const lastDayText = new ByteSink();

export function writeDate(out: ByteSink, day: number): void {
  if (day !== lastDay) {
    const date = new Date(EPOCH_MILLISECONDS + day * 86_400_000);
    const endless = day < 0 ? '-infinity' : 'infinity';
    isEndless = Number.isNaN(date.getTime());
    lastDayText.length = 0;
    lastDayText.ascii(isEndless ? endless : date.toISOString().slice(0, -'T00:00:00.000Z'.length));
    lastDay = day;
  }
  out.copy(lastDayText.view, 0, lastDayText.length);
}

/** As DALI has it: `2014-09-06T03:00:00`, with a fraction if there is one. */
export function writeTimestamp(out: ByteSink, view: DataView, offset: number): void {
  let total = view.getInt32(offset) * 2 ** 32 + view.getUint32(offset + 4);
  let farDays = 0;
  // Far from 2000, a double would lose microseconds.
  if (Math.abs(total) >= 2 ** 52) {
    const exact = view.getBigInt64(offset);
    farDays = Number(exact / BigInt(MICROSECONDS_A_DAY));
    total = Number(exact % BigInt(MICROSECONDS_A_DAY));
  }
  const days = Math.floor(total / MICROSECONDS_A_DAY);
  writeDate(out, farDays + days);
  if (isEndless) return;
  const microseconds = total - days * MICROSECONDS_A_DAY;
  const seconds = (microseconds / 1e6) | 0;
  writePair(out, T, (seconds / 3600) | 0);
  writePair(out, COLON, ((seconds / 60) | 0) % 60);
  writePair(out, COLON, seconds % 60);
  if (microseconds !== seconds * 1e6) writeFraction(out, (microseconds - seconds * 1e6) | 0);
}

function writePair(out: ByteSink, mark: number, value: number): void {
  out.byte(mark);
  out.byte(ZERO + ((value / 10) | 0));
  out.byte(ZERO + (value % 10));
}
