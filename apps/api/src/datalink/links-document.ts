import { Readable } from 'node:stream';
import {
  element,
  toVotableType,
  votableOf,
  type Markup,
  type OutgoingTable,
} from '@almagest/formats';
import { FILE_ID, withCutoutServices } from './cutout-services';
import type { LinksTable } from './links-table';

type LinkRow = LinksTable['rows'][number];

/** The usual answer. Unlike a streamed result, it can say before its rows that some were left out. */
export function linksDocument(table: LinksTable, overflowed: boolean, serviceUrl: string): string {
  const { rows, descriptors } = withCutoutServices(table, `${serviceUrl}/soda/sync`);
  const described = table.fields.map(({ name, ucd, unit, ...type }) =>
    element('FIELD', {
      name,
      ID: name === 'ID' || name === FILE_ID ? name : undefined,
      ucd,
      ...toVotableType(type),
      unit,
    }),
  );
  const row = (cells: LinkRow): Markup =>
    element(
      'TR',
      {},
      cells.map((cell) => element('TD', {}, cell)),
    );
  return votableOf(
    element(
      'RESOURCE',
      { type: 'results' },
      element('INFO', { name: 'QUERY_STATUS', value: overflowed ? 'OVERFLOW' : 'OK' }),
      element('TABLE', {}, described, element('DATA', {}, element('TABLEDATA', {}, rows.map(row)))),
    ),
    ...descriptors,
  );
}

/** The links as the writer of any other format takes them. */
export function outgoingLinks({ fields, rows }: LinksTable, overflowed: boolean): OutgoingTable {
  const batches = rows.map((row) => ({ bytes: packRow(row), count: 1 }));
  return { fields, batches: Readable.from(batches), overflowed: () => overflowed };
}

/** In the layout of a `RowBatch`. */
function packRow(cells: LinkRow): Buffer {
  const count = Buffer.alloc(2);
  count.writeInt16BE(cells.length);
  return Buffer.concat([count, ...cells.flatMap(packCell)]);
}

function packCell(cell: LinkRow[number]): Buffer[] {
  const value = typeof cell === 'number' ? Buffer.alloc(8) : Buffer.from(cell ?? '');
  if (typeof cell === 'number') value.writeBigInt64BE(BigInt(cell));
  const length = Buffer.alloc(4);
  length.writeInt32BE(cell === undefined ? -1 : value.length);
  return [length, value];
}
