import {
  MISSING,
  numberPacker,
  numberType,
  repeatBytes,
  textPacker,
  type NumberType,
} from '../binary/cell-packers';
import { itemType, type Field } from '../field';
import type { OutgoingTable, WriteOptions } from '../format';
import { arraySize } from '../input/typed-table';
import type { RowBatch } from '../rows/batches';
import { ByteSink } from '../rows/byte-sink';
import { CellCursor } from '../rows/cell-cursor';
import type { CellPrinter } from '../text/cell-printer';
import { takeBase64Line } from './base64';
import { writeVotable } from './document';
import { toVotableType } from './types';

interface Packer {
  readonly pack: CellPrinter;
  /** A null has its flag, and still takes the room of a value. */
  readonly missing: Buffer;
}

const NO_ITEMS = Buffer.alloc(4);

export function writeBinary2(
  table: OutgoingTable,
  options: WriteOptions = {},
): AsyncGenerator<Buffer> {
  const rows = encodeRows(table.batches, table.fields.map(packerFor));
  return writeVotable(
    table,
    { start: '<BINARY2><STREAM encoding="base64">', rows, end: '</STREAM></BINARY2>' },
    options,
  );
}

async function* encodeRows(
  batches: AsyncIterable<RowBatch>,
  packers: readonly Packer[],
): AsyncGenerator<Buffer> {
  const out = new ByteSink();
  for await (const batch of batches) {
    packRows(batch, packers, out);
    yield takeBase64Line(out);
  }
  yield Buffer.from(`${out.take().toString('base64')}\n`);
}

function packRows({ bytes, count }: RowBatch, packers: readonly Packer[], out: ByteSink): void {
  const cell = new CellCursor(bytes);
  for (let row = 0; row < count; row++) {
    cell.beginRow();
    let bit = 8 * out.length;
    out.repeat(0, Math.ceil(packers.length / 8));
    for (const { pack, missing } of packers) {
      if (cell.next()) {
        pack(cell, out);
      } else {
        out.bytes[bit >>> 3] = (out.bytes[bit >>> 3] ?? 0) | (0x80 >> (bit & 7));
        out.append(missing);
      }
      bit++;
    }
  }
}

function packerFor(field: Field): Packer {
  const type = numberType(field.type);
  if (!type) return characterPacker(field);
  if (itemType(field.type)) return arrayPacker(type, toVotableType(field).arraysize);
  return {
    pack: numberPacker(type),
    missing: type === 'boolean' ? Buffer.from('?') : MISSING[type],
  };
}

function arrayPacker(type: NumberType, arraysize: string | undefined): Packer {
  const { count: fixed, variable } = arraySize(arraysize);
  const packItem = numberPacker(type);
  const pack: CellPrinter = (cell, out) => {
    const { count, cursor } = cell.items();
    if (variable) out.int32(count);
    for (let i = 0; i < (variable ? count : fixed); i++) {
      if (i < count && cursor.next()) packItem(cursor, out);
      else repeatBytes(out, MISSING[type], 1);
    }
  };
  return {
    pack,
    missing: variable ? NO_ITEMS : Buffer.alloc(fixed * MISSING[type].length, MISSING[type]),
  };
}

function characterPacker(field: Field): Packer {
  const { datatype, arraysize } = toVotableType(field);
  const { count: fixed, variable } = arraySize(arraysize);
  const wide = datatype === 'unicodeChar';
  if (field.type === 'text' && !wide) {
    // PostgreSQL's length and bytes are BINARY2's too.
    return {
      pack: ({ view, start, end }, out) => out.copy(view, start - 4, end),
      missing: NO_ITEMS,
    };
  }

  const packText = textPacker(field);
  const text = new ByteSink();
  const unit = wide ? 2 : 1;
  const pack: CellPrinter = (cell, out) => {
    text.length = 0;
    packText(cell, text);
    if (wide) widen(text);
    const { view, length } = text;
    if (variable) out.int32(length / unit);
    out.copy(view, 0, variable ? length : Math.min(length, fixed * unit));
    if (!variable) out.repeat(0, Math.max(0, fixed * unit - length));
  };
  return { pack, missing: variable ? NO_ITEMS : Buffer.alloc(fixed * unit) };
}

/** From UTF-8 to big-endian UTF-16. */
function widen(text: ByteSink): void {
  if (widenAscii(text)) return;
  const wide = Buffer.from(text.bytes.toString('utf8', 0, text.length), 'utf16le').swap16();
  text.length = 0;
  text.append(wide);
}

/** Most text is ASCII, whatever its column allows, and a string for each cell is slow. */
function widenAscii(text: ByteSink): boolean {
  text.reserve(text.length);
  const { view, length } = text;
  for (let i = 0; i < length; i++) if (view.getUint8(i) > 0x7f) return false;
  for (let i = length - 1; i >= 0; i--) view.setUint16(2 * i, view.getUint8(i));
  text.length = 2 * length;
  return true;
}
