import { readDelimited } from './delimited/reader';
import { FormatError, MAX_COLUMNS, type IncomingTable } from './input/incoming-table';
import { InputFile } from './input/input-file';
import { TextFile, wideEncoding } from './input/text-file';
import { isIpac, readIpac } from './ipac/reader';
import { distinctNames } from './text/names';

export interface ReadOptions {
  /** The most bytes to read, after decompression. */
  readonly maxBytes?: number;
}

/** Opens the table in a file, gzipped or not, in the format that its content shows. */
export async function readTable(path: string, options: ReadOptions = {}): Promise<IncomingTable> {
  const table = await readByContent(await InputFile.open(path, options.maxBytes));
  if (table.fields.length > MAX_COLUMNS) {
    throw new FormatError(
      `It has ${table.fields.length} columns, more than the limit of ${MAX_COLUMNS}.`,
    );
  }
  const names = distinctNames(
    table.fields.map(({ name }, index) => name.replaceAll('\0', '').trim() || `col${index + 1}`),
  );
  return {
    ...table,
    fields: table.fields.map((field, index) => ({ ...field, name: names[index] ?? field.name })),
  };
}

async function readByContent(file: InputFile): Promise<IncomingTable> {
  if (file.head.length === 0) throw new FormatError('It is empty.');
  if (file.head.toString('latin1', 0, 4) === 'PK\x03\x04') {
    throw new FormatError(
      'It is a ZIP archive or a workbook. Unpack it, or save the sheet as CSV.',
    );
  }
  if (!wideEncoding(file.head) && file.head.subarray(0, 256).includes(0)) {
    throw new FormatError('It is binary, and in no format that can be read here.');
  }
  const text = await TextFile.open(file);
  return isIpac(text.head) ? readIpac(text) : readDelimited(text);
}
