import type { ByteSink } from '../rows/byte-sink';
import { writeDigits, writeFraction } from './numbers';

/** PostgreSQL counts from the start of 2000. */
export const EPOCH_MILLISECONDS = Date.UTC(2000, 0, 1);

const MICROSECONDS_A_DAY = 86_400_000_000;

// Neighbouring rows are mostly of one day.
let lastDay = NaN;
let lastDayText = '';

export function writeDate(out: ByteSink, day: number): void {
  if (day !== lastDay) {
    const date = new Date(EPOCH_MILLISECONDS + day * 86_400_000);
    const endless = day < 0 ? '-infinity' : 'infinity';
    lastDayText = Number.isNaN(date.getTime())
      ? endless
      : date.toISOString().slice(0, -'T00:00:00.000Z'.length);
    lastDay = day;
  }
  out.ascii(lastDayText);
}

/** As DALI has it: `2014-09-06T03:00:00`, with a fraction if there is one. */
export function writeTimestamp(out: ByteSink, view: DataView, offset: number): void {
  const [day, microseconds] = splitDays(view, offset);
  writeDate(out, day);
  if (lastDayText.endsWith('infinity')) return;
  const seconds = Math.floor(microseconds / 1e6);
  out.ascii('T');
  writeDigits(out, (seconds / 3600) | 0, 2);
  out.ascii(':');
  writeDigits(out, ((seconds / 60) | 0) % 60, 2);
  out.ascii(':');
  writeDigits(out, seconds % 60, 2);
  if (microseconds === seconds * 1e6) return;
  out.ascii('.');
  writeFraction(out, microseconds - seconds * 1e6);
}

function splitDays(view: DataView, offset: number): [day: number, microseconds: number] {
  let total = view.getInt32(offset) * 2 ** 32 + view.getUint32(offset + 4);
  let days = 0;
  if (!Number.isSafeInteger(total * 2)) {
    const exact = view.getBigInt64(offset);
    days = Number(exact / BigInt(MICROSECONDS_A_DAY));
    total = Number(exact % BigInt(MICROSECONDS_A_DAY));
  }
  const more = Math.floor(total / MICROSECONDS_A_DAY);
  return [days + more, total - more * MICROSECONDS_A_DAY];
}
