import { itemType, type Field } from '../field';
import { byteSet, cellPrinter, type CellPrinter, type Spelling } from '../text/cell-printer';

export type JsonWords = Pick<Spelling, 'nan' | 'infinity' | 'negativeInfinity'>;

const SPECIAL = byteSet((character) => character < ' ' || character === '"' || character === '\\');

/** Writes a cell as a JSON value. An array is a flat list. */
export function jsonPrinter(field: Pick<Field, 'type'>, words: JsonWords): CellPrinter {
  const items = itemType(field.type);
  if (items) return arrayPrinter(jsonPrinter({ type: items }, words));
  const print = cellPrinter(field, {
    ...words,
    true: 'true',
    false: 'false',
    special: SPECIAL,
    escape: (text) => JSON.stringify(text).slice(1, -1),
  });
  if (!['text', 'date', 'timestamp'].includes(field.type)) return print;
  return (cell, out) => {
    out.ascii('"');
    print(cell, out);
    out.ascii('"');
  };
}

function arrayPrinter(printItem: CellPrinter): CellPrinter {
  return (cell, out) => {
    const { count, cursor } = cell.items();
    out.ascii('[');
    for (let i = 0; i < count; i++) {
      if (i > 0) out.ascii(',');
      if (cursor.next()) printItem(cursor, out);
      else out.ascii('null');
    }
    out.ascii(']');
  };
}
