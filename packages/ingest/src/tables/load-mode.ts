import { ArchiveError, invalid, publicName, type PublishedTable } from '@almagest/archive';

type ExistingTable = Pick<PublishedTable, 'schema' | 'name' | 'origin'>;

export interface LoadFlags {
  readonly append?: boolean | undefined;
  readonly replace?: boolean | undefined;
  /** The rows are made from the headers of FITS files. */
  readonly headers?: boolean | undefined;
}

/**
 * Whether new rows are added to the existing table or make a new one. Throws if that would lose
 * rows without the operator having asked for it.
 */
export function chooseLoadMode(
  existing: ExistingTable | undefined,
  { append = false, replace = false, headers = false }: LoadFlags,
): 'append' | 'create' {
  if (existing && !replace) {
    if (headers && existing.origin === 'files')
      throw invalid(
        `The table ${publicName(existing)} was not made from headers. To load it anew from them, add --replace.`,
      );
    // A folder of FITS files is scanned again as it grows, so that needs no --append.
    if (headers ? existing.origin === 'headers' : append) return 'append';
  }
  requireReplaceable(existing, replace);
  return 'create';
}

export function requireReplaceable(table: ExistingTable | undefined, replace: boolean): void {
  requireLoadedByAlmagest(table);
  if (!table || replace) return;
  throw new ArchiveError(
    'conflict',
    `The table ${publicName(table)} exists already. To load it anew, add --replace. To add rows to it, use ingest with --append.`,
  );
}

/** The rows of `ivoa.obscore`, and of a table that is only published, are never changed. */
export function requireLoadedByAlmagest(table: ExistingTable | undefined): void {
  if (table?.origin === 'standard')
    throw new ArchiveError(
      'conflict',
      `The table ${publicName(table)} is made from the mappings of other tables. Choose another name.`,
    );
  if (table?.origin === 'adopted')
    throw new ArchiveError(
      'conflict',
      `The table ${publicName(table)} is your own, which Almagest publishes and never changes. Choose another name.`,
    );
}
