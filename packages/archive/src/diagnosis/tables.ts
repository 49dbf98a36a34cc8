import { quoteIdentifier } from '@almagest/adql';
import { Client, DatabaseError } from 'pg';
import { inHeldSchema } from '../access/held/held-table';
import { COPIES } from '../access/held/program-copies';
import { publicName, storedName, type PublishedTable } from '../catalog/metadata';
import { brokenProductLinks } from '../catalog/products';
import { findPublished, readMetadata } from '../catalog/read-metadata';
import type { Config } from '../config/config';
import { CONNECT_MILLISECONDS, type Database } from '../database/database';
import { ReaderSession } from '../query/reader-session';
import { check, type Finding, type Sight } from './finding';

const NAMED_AT_MOST = 5;

/** A load has the table locked, or its first row is slow to come. Neither means that it is damaged. */
const BUSY = ['55P03', '57014'];

/** Reads each published table, with its held rows, as users' queries do. */
export function diagnoseTables(config: Config, database: Database): Promise<Finding> {
  return check(
    'Tables',
    'Load such a table again, take it out with "almagest drop", or restore a backup.',
    async () => {
      const login = new ReaderSession(database.reader, config).loginAt(database.url);
      const reader = new Client({ ...login, connectionTimeoutMillis: CONNECT_MILLISECONDS });
      await reader.on('error', () => undefined).connect();
      return tryTables(reader, database).finally(() => reader.end());
    },
  );
}

async function tryTables(reader: Client, database: Database): Promise<Sight> {
  const tables = (await readMetadata(database.pool)).tables.filter(
    ({ origin }) => origin !== 'standard',
  );
  if (tables.length === 0)
    return {
      warning:
        'None is published. Load one with "almagest apply" or "almagest ingest", or restore a backup.',
    };
  await reader.query("SET lock_timeout = '200ms'; SET statement_timeout = '2s'");
  const faults: string[] = [];
  for (const listed of tables) {
    if (!(await faultOf(reader, listed))) continue;
    // A load may have replaced it since the catalog was read.
    const table = await findPublished(database.pool, listed);
    const fault = table && (await faultOf(reader, table));
    if (fault) faults.push(`${publicName(listed)} (${fault})`);
  }
  const unlinked = tables.flatMap((table) => brokenProductLinks(table, tables));
  if (faults.length === 0)
    return unlinked.length > 0
      ? { warning: unlinked.slice(0, NAMED_AT_MOST).join(' ') }
      : `${tables.length} can be read`;
  const more = faults.length > NAMED_AT_MOST ? ', and more' : '';
  throw new Error(
    `${faults.length} of ${tables.length} cannot be read: ${faults.slice(0, NAMED_AT_MOST).join(', ')}${more}`,
  );
}

async function faultOf(reader: Client, table: PublishedTable): Promise<string | undefined> {
  const columns = table.columns.map(({ storedAs }) => quoteIdentifier(storedAs)).join(', ');
  // An operator's own table may be a view that is costly to run, and its count is only an estimate.
  const isLoaded = table.origin !== 'adopted';
  try {
    let rowsFound = 0;
    for (const part of await partsOf(reader, table)) {
      const first = `SELECT ${columns} FROM ${part} LIMIT ${isLoaded ? 1 : 0}`;
      rowsFound += (await reader.query(first)).rowCount ?? 0;
    }
    return isLoaded && table.rowCount && rowsFound === 0
      ? `it is empty, and should have ${table.rowCount} rows`
      : undefined;
  } catch (error) {
    if (!(error instanceof DatabaseError)) throw error;
    return BUSY.includes(error.code ?? '') ? undefined : error.message;
  }
}

/** The table itself, its held table and its programs' copies, as SQL writes them. */
async function partsOf(reader: Client, table: PublishedTable): Promise<string[]> {
  if (!table.heldIn) return [storedName(table)];
  const copies = await reader.query<{ name: string }>(
    `SELECT name FROM ${COPIES} WHERE held_in = $1 AND retired_at IS NULL`,
    [table.heldIn],
  );
  const held = [table.heldIn, ...copies.rows.map(({ name }) => name)];
  return [storedName(table), ...held.map(inHeldSchema)];
}
