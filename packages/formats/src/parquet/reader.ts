import { Readable } from 'node:stream';
import type { FileMetaData, ParquetParsers, SchemaElement, SchemaTree } from 'hyparquet' with {
  'resolution-mode': 'import',
};
import { itemType, type Field, type FieldType } from '../field';
import { realText } from '../input/binary-values';
import {
  excerpt,
  FormatError,
  type Cell,
  type IncomingTable,
  type Row,
} from '../input/incoming-table';
import { checkDeclaredTable } from '../input/typed-table';
import type { OpenFile } from '../open-file';
import { shortestFloat } from '../text/numbers';
import { describeField } from '../votable/fields';
import { readOutline } from '../votable/reader';
import { VOTABLE_KEY } from './writer';

const BATCH_ROWS = 2000;

export function isParquet(head: Buffer): boolean {
  return head.toString('latin1', 0, 4) === 'PAR1';
}

/** `Date` would drop the microseconds. */
function timeText(ticks: bigint, perSecond: bigint): string {
  const fraction = ((ticks % perSecond) + perSecond) % perSecond;
  const seconds = new Date(Number((ticks - fraction) / perSecond) * 1000)
    .toISOString()
    .slice(0, -5);
  return `${seconds}.${String(perSecond + fraction).slice(1)}`;
}

const PARSERS = {
  timestampFromMilliseconds: (ticks: bigint) => timeText(ticks, 1000n),
  timestampFromMicroseconds: (ticks: bigint) => timeText(ticks, 1_000_000n),
  timestampFromNanoseconds: (ticks: bigint) => timeText(ticks, 1_000_000_000n),
  dateFromDays: (days: number) => new Date(days * 86_400_000).toISOString().slice(0, 10),
} satisfies Partial<ParquetParsers>;

/** Memory follows the size of a row group, which the file's writer chose. */
export async function readParquet(source: OpenFile): Promise<IncomingTable> {
  const { parquetMetadataAsync, parquetRead, parquetSchema } = await import('hyparquet');
  const { compressors } = await import('hyparquet-compressors');
  const file = {
    byteLength: source.size,
    slice: async (start: number, end = source.size): Promise<ArrayBuffer> =>
      new Uint8Array(await source.read(start, end - start)).buffer,
  };
  const metadata = await explained(() => parquetMetadataAsync(file));
  const stored = await explained(() => parquetSchema(metadata).children.map(describeColumn));
  const { fields, description } = await withVotableMetadata(stored, metadata);

  async function* rows(): AsyncGenerator<Row[]> {
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      let values: unknown[][] = [];
      await explained(() =>
        parquetRead({
          file,
          metadata,
          compressors,
          parsers: PARSERS as unknown as ParquetParsers,
          rowStart,
          rowEnd,
          onComplete: (read: unknown[][]) => (values = read),
        }),
      );
      for (let first = 0; first < values.length; first += BATCH_ROWS) {
        yield values
          .slice(first, first + BATCH_ROWS)
          .map((row) => stored.map(({ type }, index) => toCell(row[index], type)));
      }
      rowStart = rowEnd;
    }
  }
  return checkDeclaredTable({ fields, description, rows });
}

async function explained<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof FormatError
      ? error
      : new FormatError(
          `Its Parquet data is damaged or not supported: ${(error as Error).message}.`,
        );
  }
}

function describeColumn({ element, children }: SchemaTree): Field {
  const { name } = element;
  if (children.length === 0)
    return {
      name,
      type: element.repetition_type === 'REPEATED' ? arrayOf(element) : typeOf(element),
    };
  const [list] = children;
  const item = list?.children[0] ?? list;
  const isList = element.converted_type === 'LIST' || element.logical_type?.type === 'LIST';
  if (!isList || !item || item.children.length > 0)
    throw new FormatError(`The column ${excerpt(name)} is nested, which a table cannot hold.`);
  return { name, type: arrayOf(item.element) };
}

function arrayOf(element: SchemaElement): FieldType {
  const type = typeOf(element);
  return type === 'date' || type === 'timestamp' ? 'text[]' : (`${type}[]` as FieldType);
}

function typeOf({
  type,
  converted_type: converted = 'UTF8',
  logical_type: logical,
}: SchemaElement): FieldType {
  if (converted === 'DATE' || logical?.type === 'DATE') return 'date';
  if (converted.startsWith('TIMESTAMP') || logical?.type === 'TIMESTAMP' || type === 'INT96')
    return 'timestamp';
  if (converted === 'DECIMAL' || type === 'DOUBLE') return 'double';
  if (type === 'FLOAT' || logical?.type === 'FLOAT16') return 'float';
  if (type === 'INT64' || converted === 'UINT_32') return 'long';
  if (type === 'INT32') return ['INT_8', 'UINT_8', 'INT_16'].includes(converted) ? 'short' : 'int';
  return type === 'BOOLEAN' ? 'boolean' : 'text';
}

function toCell(value: unknown, type: FieldType): Cell {
  const items = itemType(type);
  if (items && Array.isArray(value))
    return value.map((item) => toCell(item, items) as string | null);
  if (value === null || value === undefined) return null;
  if (typeof value === 'number') return realText(type === 'float' ? shortestFloat(value) : value);
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  return typeof value === 'object'
    ? JSON.stringify(value)
    : (value as string | bigint | boolean).toString();
}

/** VOParquet keeps units and UCDs in a VOTable. Where that disagrees on a type, the data wins. */
async function withVotableMetadata(
  stored: readonly Field[],
  { key_value_metadata: pairs }: FileMetaData,
): Promise<Pick<IncomingTable, 'fields' | 'description'>> {
  const xml = pairs?.find(({ key }) => key === VOTABLE_KEY)?.value;
  const [table] = xml ? (await readOutline(Readable.from([xml]))).tables : [];
  const described =
    table?.fields.length === stored.length
      ? table.fields.map((element) => describeField(element).field)
      : [];
  const fields = stored.map(({ name, type }, index) => {
    const field = described[index];
    const agrees =
      field &&
      (itemType(field.type)
        ? itemType(field.type) === itemType(type)
        : field.type === type || (field.type === 'timestamp' && type === 'text'));
    return agrees
      ? { ...field, name }
      : { ...field, name, type, arraysize: undefined, xtype: undefined };
  });
  return { fields, description: table?.description.trim() || undefined };
}
