import { readByReadMe } from './cds/readme';
import { refuseForeignFormat, refuseForeignText } from './input/foreign-formats';
import { gunzipped, isGzipped } from './input/gzip';
import { FormatError, type IncomingField, type IncomingTable } from './input/incoming-table';
import type { ReadOptions } from './input/read-options';
import { TextFile, wideEncoding } from './input/text-file';
import { OpenFile } from './open-file';
import { readPlainText } from './read-plain-text';
import { READERS } from './registry';
import { withDistinctNames } from './text/names';
import { isZip } from './xlsx/reader';

const BINARY_READERS = READERS.filter((reader) => reader.kind === 'binary');
const TEXT_READERS = READERS.filter((reader) => reader.kind === 'text').toSorted(
  (a, b) => Number(a.guesses ?? false) - Number(b.guesses ?? false),
);

/**
 * The table in a file, gzipped or not, in the format that its content shows. The whole file has
 * been checked when this returns. Its rows can be read until the file is closed.
 */
export async function readTable(file: OpenFile, options: ReadOptions = {}): Promise<IncomingTable> {
  const content = await readByContent(await unpacked(file, options), options);
  const table =
    content instanceof TextFile
      ? withRemarksOf(content, await readUndeclared(content, options))
      : content;
  return finished(table, options);
}

/** A text in no declared format, such as CSV or a list that somebody typed. */
export interface PlainText {
  /** Reads the lines from the start, some at a time. */
  readonly lines: () => AsyncIterable<readonly string[]>;
  readonly notes: readonly string[];
}

/**
 * Like `readTable`, for a caller that takes ragged rows and judges each by itself. Plain text comes
 * as its lines. A sheet comes as columns of text without names: its title and header are rows too.
 */
export async function readTableOrText(
  file: OpenFile,
  options: ReadOptions = {},
): Promise<IncomingTable | PlainText> {
  const plain = await unpacked(file, options);
  const asItStands = isZip(await plain.read(0, 4)) && { headerLine: 0, keepsText: () => true };
  const content = await readByContent(plain, { ...options, ...asItStands });
  if (content instanceof TextFile) return { lines: () => content.lines(), notes: content.notes };
  if (!asItStands) return finished(content, options);
  return { ...content, fields: content.fields.map((field) => ({ ...field, name: '' })), notes: [] };
}

async function unpacked(file: OpenFile, options: ReadOptions): Promise<OpenFile> {
  file.signal = options.signal;
  const plain = (await isGzipped(file))
    ? file.own(await OpenFile.holding(gunzipped(file, options.maxBytes), options.spoolFolder))
    : file;
  plain.signal = options.signal;
  return plain;
}

function finished(table: IncomingTable, options: ReadOptions): IncomingTable {
  return {
    ...table,
    ...(table.rowCount === 0 && { notes: [...(table.notes ?? []), 'It has no rows.'] }),
    fields: withDistinctNames(renamed(table.fields, options.columns)),
  };
}

function renamed(
  fields: readonly IncomingField[],
  names: readonly string[] | undefined,
): readonly IncomingField[] {
  if (!names) return fields;
  if (names.length !== fields.length)
    throw new FormatError(`It has ${fields.length} columns, but ${names.length} names were given.`);
  return fields.map((field, index) => ({ ...field, name: names[index] ?? field.name }));
}

/** The table, if the file shows its format, and else the text. */
async function readByContent(
  file: OpenFile,
  options: ReadOptions,
): Promise<IncomingTable | TextFile> {
  const head = await file.read(0, 256);
  if (head.length === 0) throw new FormatError('It is empty.');
  refuseForeignFormat(await file.read(0, 4096));
  const reader = BINARY_READERS.find(({ recognises }) => recognises(head));
  if (reader) return reader.read(file, options);

  if (!wideEncoding(head) && head.includes(0))
    throw new FormatError(
      'It has zero bytes, so it is neither text nor a format that can be read here.',
    );

  const text = await TextFile.open(file, options);
  refuseForeignText(text.head);
  const { describedBy, separator, headerLine } = options;
  // An option that says how the text is laid out overrules a guess, but not a format's own mark.
  const isLaidOut = (describedBy ?? separator ?? headerLine) !== undefined;
  const textReader = TEXT_READERS.find(
    ({ recognises, guesses }) => !(guesses && isLaidOut) && recognises(text.head),
  );
  return textReader ? withRemarksOf(text, await textReader.read(text, options)) : text;
}

function readUndeclared(text: TextFile, options: ReadOptions): Promise<IncomingTable> {
  const { describedBy } = options;
  return describedBy ? readByReadMe(text, describedBy, options) : readPlainText(text, options);
}

function withRemarksOf(text: TextFile, table: IncomingTable): IncomingTable {
  const comments = text.head.match(/^[#\\].{0,500}/gm) ?? undefined;
  return { ...table, comments, notes: [...text.notes, ...(table.notes ?? [])] };
}
