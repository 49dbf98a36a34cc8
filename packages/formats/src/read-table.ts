import { readDelimited } from './delimited/reader';
import { isEcsv, readEcsv } from './ecsv/reader';
import { isFits } from './fits/header';
import { readFits } from './fits/reader';
import { gunzipped, isGzipped } from './input/gzip';
import { FormatError, type IncomingTable } from './input/incoming-table';
import type { ReadOptions } from './input/read-options';
import { TextFile, wideEncoding } from './input/text-file';
import { isIpac, readIpac } from './ipac/reader';
import { OpenFile } from './open-file';
import { isParquet, readParquet } from './parquet/reader';
import { distinctNames } from './text/names';
import { isXml, readVotable } from './votable/reader';

/**
 * The table in a file, gzipped or not, in the format that its content shows. The whole file has
 * been checked when this returns. Its rows can be read until the file is closed.
 */
export async function readTable(file: OpenFile, options: ReadOptions = {}): Promise<IncomingTable> {
  file.signal = options.signal;
  const plain = (await isGzipped(file))
    ? file.own(await OpenFile.holding(gunzipped(file, options.maxBytes), options.spoolFolder))
    : file;
  plain.signal = options.signal;
  const table = await readByContent(plain, options);
  const names = distinctNames(
    table.fields.map(({ name }, index) => name.replaceAll('\0', '').trim() || `col${index + 1}`),
  );
  return {
    ...table,
    fields: table.fields.map((field, index) => ({ ...field, name: names[index] ?? field.name })),
  };
}

async function readByContent(file: OpenFile, options: ReadOptions): Promise<IncomingTable> {
  const head = await file.read(0, 256);
  if (head.length === 0) throw new FormatError('It is empty.');
  if (isFits(head)) return readFits(file, options);
  if (isParquet(head)) {
    if (options.maxBytes === undefined) return readParquet(file);
    throw new FormatError(
      'Parquet cannot be read within a limit on size. Save it as FITS or VOTable.',
    );
  }
  if (head.toString('latin1', 0, 4) === 'PK\x03\x04')
    throw new FormatError(
      'It is a ZIP archive or a workbook. Unpack it, or save the sheet as CSV.',
    );
  if (!wideEncoding(head) && head.includes(0))
    throw new FormatError(
      'It has zero bytes, so it is neither text nor a format that can be read here.',
    );

  const text = await TextFile.open(file, options);
  const table = await readText(text, options);
  return { ...table, notes: [...text.notes, ...(table.notes ?? [])] };
}

function readText(text: TextFile, options: ReadOptions): Promise<IncomingTable> {
  if (isXml(text.head)) return readVotable(text, options);
  if (isEcsv(text.head)) return readEcsv(text);
  if (/^\s*(\{\s*"|\[\s*[{[])/.test(text.head))
    throw new FormatError('It is JSON, which cannot be read here. Save it as CSV.');
  return isIpac(text.head) ? readIpac(text, options) : readDelimited(text, options);
}
