import type { SchemaElement } from 'hyparquet' with { 'resolution-mode': 'import' };
import { itemType, type Field, type FieldType } from '../field';
import type { OutgoingTable } from '../format';
import { CellCursor } from '../rows/cell-cursor';
import { distinctNames } from '../text/names';
import { EPOCH_MILLISECONDS } from '../text/times';
import { datalessVotable } from '../votable/document';

/** A row group is held as JavaScript values, which take many times its packed size. */
const GROUP_BYTES = 3 * 1024 * 1024;

export const VOTABLE_KEY = 'IVOA.VOTable-Parquet.content';

interface Storage {
  readonly element: Omit<SchemaElement, 'name'>;
  readonly read: (cell: CellCursor) => unknown;
}

const EPOCH_MICROSECONDS = BigInt(EPOCH_MILLISECONDS) * 1000n;

const TEXT: Storage = {
  element: { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } },
  read: (cell) => cell.text(),
};

const STORAGE: Partial<Record<FieldType, Storage>> = {
  boolean: { element: { type: 'BOOLEAN' }, read: ({ bytes, start }) => bytes[start] !== 0 },
  short: {
    element: { type: 'INT32', converted_type: 'INT_16' },
    read: ({ view, start }) => view.getInt16(start),
  },
  int: { element: { type: 'INT32' }, read: ({ view, start }) => view.getInt32(start) },
  long: { element: { type: 'INT64' }, read: ({ view, start }) => view.getBigInt64(start) },
  float: { element: { type: 'FLOAT' }, read: ({ view, start }) => view.getFloat32(start) },
  double: { element: { type: 'DOUBLE' }, read: ({ view, start }) => view.getFloat64(start) },
  date: {
    element: { type: 'INT32', converted_type: 'DATE' },
    read: ({ view, start }) => view.getInt32(start) + EPOCH_MILLISECONDS / 86_400_000,
  },
  timestamp: {
    element: {
      type: 'INT64',
      converted_type: 'TIMESTAMP_MICROS',
      logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MICROS' },
    },
    read: ({ view, start }) => view.getBigInt64(start) + EPOCH_MICROSECONDS,
  },
};

export async function* writeParquet({
  fields: given,
  batches,
  overflowed,
}: OutgoingTable): AsyncGenerator<Buffer> {
  const { ByteWriter, ParquetWriter } = await import('hyparquet-writer');
  const names = distinctNames(given.map(({ name }) => name));
  const fields = given.map((field, index) => ({ ...field, name: names[index] ?? field.name }));
  const columns = fields.map((field) => ({
    name: field.name,
    read: cellReader(field),
    data: [] as unknown[],
    offsetIndex: false,
  }));
  const kvMetadata = [{ key: 'IVOA.VOTable-Parquet.version', value: '1.0' }];
  const out = new ByteWriter();
  const schema = [{ name: 'root', num_children: fields.length }, ...fields.flatMap(schemaOf)];
  const parquet = new ParquetWriter({ writer: out, schema, kvMetadata });

  const written = (): Buffer => {
    const bytes = Buffer.from(out.getBuffer());
    out.index = 0;
    return bytes;
  };
  const writeGroup = async (): Promise<void> => {
    await parquet.write({ columnData: columns, rowGroupSize: Number.MAX_SAFE_INTEGER });
    for (const column of columns) column.data = [];
  };

  let held = 0;
  for await (const { bytes, count } of batches) {
    const cell = new CellCursor(bytes);
    for (let row = 0; row < count; row++) {
      cell.beginRow();
      for (const { data, read } of columns) data.push(cell.next() ? read(cell) : null);
    }
    if ((held += bytes.length) < GROUP_BYTES) continue;
    held = 0;
    await writeGroup();
    yield written();
  }
  await writeGroup();
  kvMetadata.push({ key: VOTABLE_KEY, value: datalessVotable(fields, overflowed?.() ?? false) });
  await parquet.finish();
  yield written();
}

function schemaOf({ name, type }: Field): SchemaElement[] {
  const items = itemType(type);
  const { element } = STORAGE[items ?? type] ?? TEXT;
  if (!items) return [{ name, repetition_type: 'OPTIONAL', ...element }];
  return [
    { name, repetition_type: 'OPTIONAL', converted_type: 'LIST', num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    { name: 'element', repetition_type: 'OPTIONAL', ...element },
  ];
}

function cellReader({ type }: Field): Storage['read'] {
  const items = itemType(type);
  const { read } = STORAGE[items ?? type] ?? TEXT;
  if (!items) return read;
  return (cell) => {
    const { count, cursor } = cell.items();
    return Array.from({ length: count }, () => (cursor.next() ? read(cursor) : null));
  };
}
