import { isAscii } from 'node:buffer';
import { escapeBreaks } from '../delimited/writer';
import type { Field, FieldType } from '../field';
import type { OutgoingTable, WriteOptions } from '../format';
import type { RowBatch } from '../rows/batches';
import { ByteSink } from '../rows/byte-sink';
import { CellCursor } from '../rows/cell-cursor';
import { Spool } from '../rows/spool';
import {
  byteSet,
  cellPrinter,
  PLAIN_WORDS,
  type CellPrinter,
  type Spelling,
} from '../text/cell-printer';
import { distinctNames } from '../text/names';

const NULL = 'null';
const SPACE = 0x20;
const NEWLINE = 0x0a;

/** Only types that astropy reads; all others are `char`. */
const TYPES: Partial<Record<FieldType, string>> = {
  short: 'int',
  int: 'int',
  long: 'long',
  float: 'float',
  double: 'double',
  date: 'date',
  timestamp: 'date',
};

const SPELLING: Spelling = {
  ...PLAIN_WORDS,
  // Python also ends a line at some control characters, and at U+0085, U+2028 and U+2029.
  special: byteSet((character) => character < ' ' || character === '\xC2' || character === '\xE2'),
  escape: (text) => escapeBreaks(text).replace(/[^ -\x84\x86-\u2027\u202A-\uFFFF]/g, ' '),
};

interface Column {
  readonly header: readonly string[];
  readonly print: CellPrinter;
  /** In characters. */
  width: number;
}

/** A column is as wide as its widest value, so the rows wait in a spool until all are seen. */
export async function* writeIpac(
  table: OutgoingTable,
  options: WriteOptions = {},
): AsyncGenerator<Buffer> {
  const columns = describeColumns(table.fields);
  const spool = new Spool(options.spoolFolder);
  const out = new ByteSink();
  try {
    for await (const batch of table.batches) await spool.add(printCells(batch, columns, out));
    yield Buffer.from(header(columns, table.overflowed?.() ?? false));
    for await (const batch of spool.replay()) yield alignCells(batch, columns, out);
  } finally {
    await spool.close();
  }
}

function describeColumns(fields: readonly Field[]): Column[] {
  const inHeader = (text: string): string => SPELLING.escape(text).replaceAll('|', '_').trim();
  const names = distinctNames(fields.map(({ name }) => inHeader(name).replace(/^-|-$|^$/g, '_')));
  return fields.map((field, index) => {
    const header = [
      names[index] ?? '',
      TYPES[field.type] ?? 'char',
      inHeader(field.unit ?? ''),
      NULL,
    ];
    return {
      header,
      print: cellPrinter(field, SPELLING),
      width: Math.max(...header.map(characterCount)),
    };
  });
}

function characterCount(text: string): number {
  return Array.from(text).length;
}

function header(columns: readonly Column[], overflowed: boolean): string {
  const rows = [0, 1, 2, 3].map((row) => {
    const cells = columns.map(
      ({ header: { [row]: text = '' }, width }) => text + ' '.repeat(width - characterCount(text)),
    );
    return `|${cells.join('|')}|\n`;
  });
  return `\\fixlen = T\n\\QUERY_STATUS = ${overflowed ? 'OVERFLOW' : 'OK'}\n${rows.join('')}`;
}

/** Packs the rows again with every cell as text, and widens the columns to fit. */
function printCells(
  { bytes, count }: RowBatch,
  columns: readonly Column[],
  out: ByteSink,
): RowBatch {
  const cell = new CellCursor(bytes);
  for (let row = 0; row < count; row++) {
    cell.beginRow();
    out.copy(cell.view, cell.end - 2, cell.end);
    for (const column of columns) {
      out.int32(0);
      const start = out.length;
      if (cell.next()) column.print(cell, out);
      // A row of nothing but spaces would be skipped.
      if (out.length === start) out.ascii(NULL);
      out.view.setInt32(start - 4, out.length - start);
      if (out.length - start > column.width)
        column.width = Math.max(column.width, countCharacters(out.bytes, start, out.length));
    }
  }
  return { bytes: out.take(), count };
}

function alignCells({ bytes, count }: RowBatch, columns: readonly Column[], out: ByteSink): Buffer {
  const cell = new CellCursor(bytes);
  const hasOnlyAscii = isAscii(bytes);
  for (let row = 0; row < count; row++) {
    cell.beginRow();
    out.byte(SPACE);
    for (const { width } of columns) {
      cell.next();
      out.copy(cell.view, cell.start, cell.end);
      out.repeat(
        SPACE,
        width +
          1 -
          (hasOnlyAscii ? cell.end - cell.start : countCharacters(bytes, cell.start, cell.end)),
      );
    }
    out.byte(NEWLINE);
  }
  return out.take();
}

function countCharacters(utf8: Buffer, start: number, end: number): number {
  let count = 0;
  for (let i = start; i < end; i++) if (((utf8[i] ?? 0) & 0xc0) !== 0x80) count++;
  return count;
}
