import {
  badCell,
  FormatError,
  MAX_RECORD_LENGTH,
  type Cell,
  type Row,
} from '../input/incoming-table';
import type { VotableColumn } from './fields';

/** Decodes the base64 stream of BINARY or BINARY2 as it arrives. */
export class BinaryRows {
  private text = '';
  private bytes = Buffer.alloc(0);
  private count = 0;
  /** The column in which the bytes at hand end. */
  private reached: VotableColumn | undefined;

  constructor(
    private readonly columns: readonly VotableColumn[],
    private readonly hasNullFlags: boolean,
  ) {}

  /** The rows that this text completes. */
  add(base64: string): Row[] {
    this.text += base64.replace(/\s+/g, '');
    if (/[^A-Za-z0-9+/=]/.test(this.text))
      throw new FormatError(`After row ${this.count}: its stream is not base64.`);
    const whole = this.text.length - (this.text.length % 4);
    // Some writers pad after every piece, and a decoder stops at padding.
    const pieces = this.text.slice(0, whole).split(/(?<==)(?!=)/);
    this.bytes = Buffer.concat([
      this.bytes,
      ...pieces.map((piece) => Buffer.from(piece, 'base64')),
    ]);
    this.text = this.text.slice(whole);

    const rows: Row[] = [];
    for (let row; this.bytes.length > 0 && (row = this.takeRow()); this.count++) rows.push(row);
    return rows;
  }

  end(): Row[] {
    const rows = this.text.length > 1 ? this.add('='.repeat(4 - this.text.length)) : [];
    if (this.bytes.length === 0) return rows;
    throw badCell(
      this.count + 1,
      this.reached?.field ?? { name: '' },
      'the stream ends in the middle of the row',
    );
  }

  private takeRow(): Row | undefined {
    const { bytes, columns, hasNullFlags } = this;
    const row: Cell[] = [];
    let offset = hasNullFlags ? Math.ceil(columns.length / 8) : 0;
    for (const [index, column] of columns.entries()) {
      this.reached = column;
      let { count } = column;
      if (count === undefined) {
        if (offset + 4 > bytes.length) return undefined;
        count = bytes.readUInt32BE(offset);
        offset += 4;
      }
      const end = offset + column.byteLength(count);
      if (end > MAX_RECORD_LENGTH)
        throw badCell(
          this.count + 1,
          column.field,
          `the row is damaged, or longer than the limit of ${MAX_RECORD_LENGTH} bytes`,
        );
      if (end > bytes.length) return undefined;
      const isNull = hasNullFlags && ((bytes[index >> 3] ?? 0) << (index & 7)) & 0x80;
      row.push(isNull ? null : column.fromBytes(bytes, offset, count));
      offset = end;
    }
    this.bytes = bytes.subarray(offset);
    return row;
  }
}
