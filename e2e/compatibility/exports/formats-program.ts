// A program written against @almagest/formats 0.1.0. It must compile and give the same results for ever.

import { open } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import {
  ANY_TYPE,
  batchRows,
  distinctNames,
  element,
  errorVotable,
  findFormat,
  firstRows,
  fitsHeaderText,
  fitsPreview,
  FormatError,
  FORMATS,
  isNullWord,
  OpenFile,
  optionalElement,
  readFitsKeywords,
  readSexagesimal,
  readTable,
  readTime,
  retypeTable,
  surveyTextTable,
  toVotableType,
  votableOf,
  writeFitsHeader,
  writeSpreadsheetCsv,
  xmlDocument,
  type Card,
  type Field,
  type Format,
  type IncomingTable,
  type Markup,
  type OutgoingTable,
  type ReadOptions,
  type Row,
  type RowBatch,
  type TextColumn,
  type VotableType,
} from '@almagest/formats';

const fields: Field[] = [
  { name: 'id', type: 'int', ucd: 'meta.id' },
  { name: 'name', type: 'text', description: 'Its name' },
];

/** The rows (7, '=a<b') and (8, NULL), as PostgreSQL's binary COPY packs them. */
const PACKED = Buffer.from(
  '00020000000400000007000000043d613c6200020000000400000008ffffffff',
  'hex',
);

function outgoing(): OutgoingTable {
  return { fields, batches: batchRows(Readable.from([PACKED])), overflowed: () => false };
}

async function contentOf(table: IncomingTable): Promise<object> {
  const rows: Row[] = [];
  for await (const some of table.rows()) rows.push(...some);
  return { fields: table.fields.map(({ name, type }) => `${name} ${type}`), rows };
}

async function withFile<T>(bytes: Buffer, use: (file: OpenFile) => Promise<T>): Promise<T> {
  const file = await OpenFile.holding(Readable.from([bytes]));
  return use(file).finally(() => file.close());
}

function read(bytes: Buffer, options?: ReadOptions): Promise<object> {
  return withFile(bytes, async (file) => contentOf(await readTable(file, options)));
}

async function useFormat(wanted: string): Promise<object> {
  const found = findFormat(wanted);
  if (!found) return { found: false };
  const format: Format = found.format;
  const bytes = await buffer(format.write(outgoing(), { namesAsIds: true }));
  return {
    listed: FORMATS.includes(format),
    name: format.names[0],
    mediaType: found.mediaType,
    extension: format.extension,
    content: wanted === 'json' ? JSON.parse(bytes.toString()) : await read(bytes),
  };
}

async function useFiles(): Promise<object> {
  const temporary = await OpenFile.temporary();
  await temporary.append(Buffer.from('abcdef'));
  const named = temporary.own(await OpenFile.open(__filename));
  const adopted = temporary.own(await OpenFile.of(await open(__filename)));
  temporary.signal = new AbortController().signal;
  const results = {
    size: temporary.size satisfies number,
    part: (await temporary.read(1, 2)).toString(),
    chunks: await text(temporary.chunks(2, 1, 5)),
    sameSize: named.size === adopted.size,
    hasDescriptor: temporary.descriptor > 2,
  };
  await temporary.close();
  return results;
}

function useImage(): Promise<object> {
  const header: Buffer = writeFitsHeader([
    ['SIMPLE', true],
    ['BITPIX', 8],
    ['NAXIS', 2],
    ['NAXIS1', 3],
    ['NAXIS2', 2n],
    ['OBJECT', 'M31'],
    ['UNSET', undefined],
  ]);
  return withFile(Buffer.concat([header, Buffer.alloc(2880, 'abcdef')]), async (file) => {
    const keywords: ReadonlyMap<string, Card> = await readFitsKeywords(file);
    const png: Buffer = await fitsPreview(file);
    return {
      object: keywords.get('OBJECT'),
      header: await text(fitsHeaderText(file)),
      preview: [png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)],
    };
  });
}

async function useSurvey(): Promise<object> {
  const columns: TextColumn[] = [{ name: 'n', allowed: ANY_TYPE }];
  const records = [
    { line: 1, cells: ['1'] },
    { line: 2, cells: ['2'] },
  ];
  const table = await surveyTextTable({ columns, records: () => Readable.from([records]) }, {});
  return [await contentOf(table), await contentOf(await retypeTable(table, ['double']))];
}

export async function useFormats(): Promise<object> {
  const formats: Record<string, object> = {};
  for (const name of 'votable votable/b2 ipac text/csv tsv json fits ecsv parquet'.split(' '))
    formats[name] = await useFormat(name);
  const batch: RowBatch = firstRows({ bytes: PACKED, count: 2 }, 1);
  const markup: Markup = element(
    'INFO',
    { name: 'a"b', no: undefined },
    '<',
    optionalElement('b', 1),
  );
  return {
    formats,
    firstRow: [batch.count, batch.bytes.toString('hex')],
    spreadsheet: await text(writeSpreadsheetCsv(outgoing())),
    withOptions: await read(Buffer.from('day;x\n03/04/2020;1,5\n'), {
      dateOrder: 'dmy',
      decimal: 'comma',
    }),
    refusal: await read(Buffer.alloc(0)).catch(
      (error: unknown) => error instanceof FormatError && [error.name, error.message],
    ),
    ownError: new FormatError('No.', 'pick').option,
    files: await useFiles(),
    image: await useImage(),
    survey: await useSurvey(),
    xml: [
      markup.xml,
      xmlDocument(markup),
      votableOf(markup),
      errorVotable('1 < 2'),
    ] satisfies string[],
    votableType: toVotableType({ type: 'circle' }) satisfies VotableType,
    names: distinctNames(['a', 'A', 'b']) satisfies string[],
    angles: [readSexagesimal('12:30:00', 'ra'), readSexagesimal('-0 30 0', 'dec')] satisfies (
      number | undefined
    )[],
    time: readTime('03/04/2020', 'mdy') satisfies string | undefined,
    nullWords: ['null', 'vega'].map((word): boolean => isNullWord(word)),
  };
}
