import { isAbsolute, join, resolve } from 'node:path';
import { invalid, publicName, type PublishedTable, type TableName } from '@almagest/archive';
import type { Queryable } from '@almagest/archive/publishing';
import type { IncomingTable } from '@almagest/formats';
import { inForce, readDecisions } from '../decisions/decisions';
import type { Descriptor } from '../descriptor/descriptor';
import { withHeaders, type HeaderScan } from '../headers/header-table';
import { choicesFor, requiredColumns } from '../planning/header-descriptor';
import { textInDescriptor, textInTable } from '../planning/text-columns';
import type { FileOptions } from '../sources/cds-files';
import { isWithin } from '../sources/patterns';
import type { ReadingOptions } from '../sources/reading-options';
import { withFiles } from '../sources/table-files';

export interface RowSource {
  readonly name: TableName;
  /** Files of one table, or with `headers`, folders of FITS files. */
  readonly paths: readonly string[];
  readonly headers?: boolean | undefined;
  /** With `headers`: the folder from which the rows' paths start. Without it, they are absolute. */
  readonly pathsFrom?: string | undefined;
  /** Publish the columns of table files as they are spelled there. A table that is added to keeps its names. */
  readonly keepNames?: boolean | undefined;
  readonly reading: ReadingOptions;
  readonly descriptor: Descriptor;
  readonly mayLack?: FileOptions['mayLack'];
  /** FITS files that are about to be withdrawn, as their rows would name them. */
  readonly withdrawing?: readonly string[];
}

export interface ReadingEvents extends Pick<HeaderScan, 'onFile' | 'onFault'> {
  readonly onReading: () => void;
}

export interface ReadRows {
  readonly source: IncomingTable;
  /** The number of rows in each file of rows. */
  readonly rowCounts: readonly number[];
  /** The FITS files that the table has as they are. */
  readonly unchanged: number;
}

export interface Destination {
  readonly client: Queryable;
  readonly table: PublishedTable | undefined;
  /** The rows are to be added to the table, and not to replace it. */
  readonly isAddedTo: boolean;
}

/** Reads the files, and keeps them open while `use` runs. */
export async function withRows<Outcome>(
  {
    name,
    paths,
    headers,
    pathsFrom,
    keepNames = false,
    reading,
    descriptor,
    withdrawing = [],
    mayLack,
  }: RowSource,
  destination: Destination | undefined,
  { onReading, onFile, onFault }: ReadingEvents,
  use: (rows: ReadRows) => Promise<Outcome>,
): Promise<Outcome> {
  const { client, table, isAddedTo } = destination ?? {};
  const known = client && table && isAddedTo ? { client, table } : undefined;
  const keepsText = known ? textInTable(known.table) : textInDescriptor(descriptor, keepNames);
  const options = { ...reading, keepsText, mayLack };
  onReading();
  if (!headers)
    return withFiles(paths, options, (source, rowCounts) =>
      use({ source, rowCounts, unchanged: 0 }),
    );

  const outside = pathsFrom && paths.find((path) => !isWithin(pathsFrom, resolve(path)));
  if (outside)
    throw invalid(
      `The paths of ${publicName(name)} start from ${pathsFrom}, and ${outside} is not in that folder.`,
    );
  const decisions = client ? await readDecisions(client, table ?? name) : [];
  const scan = {
    known,
    pathsFrom,
    withdrawn: new Set([
      ...inForce(decisions, 'withdraw').map(({ value }) => value),
      ...withdrawing,
    ]),
    choices: choicesFor(known?.table, descriptor),
    required: requiredColumns(known?.table, descriptor),
    options,
    onFile,
    onFault,
  };
  return withHeaders(paths, scan, (source, unchanged) => use({ source, rowCounts: [], unchanged }));
}

export const NO_FRAMES =
  'No FITS file could be read. Their names must end in .fits, .fit, .fts or .fz, perhaps with .gz.';

/** Where the file is that a row of headers names. */
export function pathOfFrame(value: string, pathsFrom: string | undefined): string {
  return pathsFrom && !isAbsolute(value) ? join(pathsFrom, value) : value;
}

/** Whether a scan has met the file of every row, so that none can have vanished. */
export async function hasMetAll(
  client: Queryable,
  table: PublishedTable,
  { unchanged }: ReadRows,
): Promise<boolean> {
  const { rowCount } = await client.query(
    'SELECT FROM almagest.withdrawn_rows WHERE table_name = $1',
    [publicName(table)],
  );
  return unchanged === (table.rowCount ?? 0) + (rowCount ?? 0);
}
