import { realpath, stat } from 'node:fs/promises';
import { relative } from 'node:path';
import { quoteLiteral } from '@almagest/adql';
import { publicName, type PublishedTable } from '@almagest/archive';
import {
  allRowsOf,
  storedName,
  type HeaderChoices,
  type Queryable,
} from '@almagest/archive/publishing';
import { OpenFile, type IncomingTable, type ReadOptions } from '@almagest/formats';
import { isWithinAny } from '../sources/patterns';
import { inFile } from '../sources/table-files';
import { Findings } from './findings';
import { findFitsFiles, outermost, type FoundFile } from './fits-files';
import { readFrame } from './frame';
import { FrameSpool, type ColumnNeeds } from './frame-spool';

const BATCH_SIZE = 500;

export interface HeaderScan extends Pick<ColumnNeeds, 'required'> {
  readonly choices: HeaderChoices;
  /** The table whose files are passed over unless they have changed. */
  readonly known: { readonly client: Queryable; readonly table: PublishedTable } | undefined;
  /** The folder from which the rows' paths start. Without it, they are absolute. */
  readonly pathsFrom?: string | undefined;
  /** The paths, as rows have them, of files that are withdrawn. It is no fault if those cannot be read. */
  readonly withdrawn?: ReadonlySet<string>;
  readonly options: ReadOptions;
  readonly onFile: (count: number) => void;
  /** For a file or folder that cannot be read. The scan goes on. */
  readonly onFault: (message: string) => void;
}

/** Gives `use` a table with a row for each new or changed FITS file, and the number of the others. */
export async function withHeaders<Outcome>(
  roots: readonly string[],
  scan: HeaderScan,
  use: (table: IncomingTable, unchanged: number) => Promise<Outcome>,
): Promise<Outcome> {
  const { known, required, options, pathsFrom } = scan;
  const nameOf = (path: string): string => (pathsFrom ? relative(pathsFrom, path) : path);
  const choices = { ...scan.choices, dateOrder: options.dateOrder };
  const temporary = await OpenFile.temporary(options.spoolFolder);
  const spool = new FrameSpool(temporary, { table: known?.table, required }, options);
  const findings = new Findings();
  const onFault = (path: string, error: unknown): void => {
    if (!scan.withdrawn?.has(nameOf(path))) scan.onFault(messageFor(path, error));
  };
  let [seen, unchanged] = [0, 0];
  try {
    for await (const batch of inBatches(await outermost(roots), pathsFrom, onFault, findings)) {
      const fresh = await withoutKnown(
        batch.map((file) => ({ ...file, name: nameOf(file.path) })),
        known,
      );
      unchanged += batch.length - fresh.length;
      for (const file of fresh) {
        const frame = await readFrame(file, choices).catch((error: unknown) =>
          onFault(file.path, error),
        );
        if (!frame) continue;
        await spool.add(frame);
        findings.add(frame);
      }
      scan.onFile((seen += batch.length));
    }
    const table = await spool.toTable();
    return await use({ ...table, notes: [...findings.notes(), ...(table.notes ?? [])] }, unchanged);
  } finally {
    await temporary.close();
  }
}

function messageFor(path: string, error: unknown): string {
  const explained = inFile(path, error) as Error;
  return explained === error ? `${path}: ${explained.message}` : explained.message;
}

async function* inBatches(
  roots: readonly string[],
  pathsFrom: string | undefined,
  onFault: (path: string, error: unknown) => void,
  findings: Findings,
): AsyncGenerator<FoundFile[]> {
  const batch: FoundFile[] = [];
  const named = new Set(roots);
  const onOther = (path: string): void => {
    if (!named.has(path)) findings.passOver(path);
  };
  const real = async (paths: readonly string[]): Promise<Set<string>> =>
    new Set(await Promise.all(paths.map((path) => realpath(path).catch(() => path))));
  const [scanned, served] = [await real(roots), await real(pathsFrom ? [pathsFrom] : [])];
  const onLink = async (path: string): Promise<void> => {
    const target = await realpath(path).catch(() => undefined);
    if (target === undefined) return;
    const isFolder = (await stat(target)).isDirectory();
    if (isFolder && !isWithinAny(scanned, target)) findings.remarkOn(path, 'linkedFolder');
    if (!isFolder && pathsFrom && !isWithinAny(served, target))
      findings.remarkOn(path, 'linkedFile');
  };
  for (const root of roots) {
    try {
      for await (const file of findFitsFiles(root, onFault, onOther, onLink))
        if (batch.push(file) === BATCH_SIZE) yield batch.splice(0);
    } catch (error) {
      throw inFile(root, error);
    }
  }
  yield batch;
}

async function withoutKnown(
  files: readonly FoundFile[],
  known: HeaderScan['known'],
): Promise<readonly FoundFile[]> {
  if (!known) return files;
  const found = files.map(({ path, name = path, size, modified }) => ({ name, size, modified }));
  const { rows } = await known.client.query<{ name: string }>(
    `SELECT found.name FROM json_to_recordset($1) AS found (name text, size int8, modified timestamp)
     JOIN (${withWithdrawn(known.table)}) AS known ON (filehand, file_size, file_modified) = (found.name, found.size, found.modified)`,
    [JSON.stringify(found)],
  );
  const same = new Set(rows.map(({ name }) => name));
  return files.filter(({ path, name = path }) => !same.has(name));
}

/** A withdrawn file is known too, or it would be read every night. */
function withWithdrawn(table: PublishedTable): string {
  const stored = storedName(table);
  return `${allRowsOf(stored, table.heldIn)} UNION ALL
    SELECT whole.* FROM almagest.withdrawn_rows, json_populate_record(NULL::${stored}, cells) AS whole
    WHERE withdrawn_rows.table_name = ${quoteLiteral(publicName(table))}`;
}
