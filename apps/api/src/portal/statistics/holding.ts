import { formatName } from '@almagest/adql';
import { listedRowCount, publicName, type PublishedTable } from '@almagest/archive';
import type { Holding, SkyCell } from '@almagest/portal/contract/statistics';
import { findTimeColumns } from '../time-columns';
import { exceeds, textOf, type Read } from './reading';

/** A larger table is read through only on request. */
const MAX_ROWS = 2_000_000;
const CELL_DEGREES = 4;

export async function describeHolding(
  table: PublishedTable,
  inFull: boolean,
  read: Read,
): Promise<Holding> {
  const listed = listedRowCount(table);
  const isPartial = !inFull && ((listed ?? 0) > MAX_ROWS || (await exceeds(MAX_ROWS, table, read)));
  const [counted] = isPartial ? [] : await read(`SELECT COUNT(*) FROM ${publicName(table)}`);
  return {
    rows: counted ? Number(counted[0]) : listed,
    time: await timeSpanOf(table, isPartial, read),
    coverage: isPartial ? undefined : await coverageOf(table, read),
    isPartial,
  };
}

async function timeSpanOf(
  table: PublishedTable,
  needsIndex: boolean,
  read: Read,
): Promise<Holding['time']> {
  const [time] = findTimeColumns(table.columns);
  const isIndexed = table.columns.some(({ name, indexed }) => name === time?.name && indexed);
  if (!time || (needsIndex && !isIndexed)) return undefined;
  const name = formatName(time.name);
  const [[least, most] = []] = await read(
    `SELECT MIN(${name}), MAX(${name}) FROM ${publicName(table)}`,
  );
  return least === null ? undefined : { column: time.name, range: [textOf(least), textOf(most)] };
}

async function coverageOf(table: PublishedTable, read: Read): Promise<Holding['coverage']> {
  const [ra, dec] = table.layout?.position?.map(formatName) ?? [];
  if (!ra || !dec) return undefined;
  const cells = [ra, dec].map((axis) => `${CELL_DEGREES} * FLOOR(${axis} / ${CELL_DEGREES}.0)`);
  const rows = await read(
    `SELECT ${cells.join(', ')}, COUNT(*) FROM ${publicName(table)} WHERE ${ra} BETWEEN -360 AND 360 AND ${dec} BETWEEN -90 AND 90 GROUP BY 1, 2 ORDER BY 1, 2`,
  );
  return { degrees: CELL_DEGREES, cells: rows as readonly SkyCell[] };
}
