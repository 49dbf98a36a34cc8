import { formatName } from '@almagest/adql';
import type { Caller } from '../../access/caller';
import type { Catalog } from '../../access/catalog';
import { relativePath } from '../../catalog/file-addresses';
import { joinFor } from '../../catalog/products';
import type { Config } from '../../config/config';
import type { QueryEngine } from '../../query/query-engine';
import { filesNamedBy, type ArchivedFile } from '../archived-file';
import { listsOf, type FileTable } from '../file-keys';
import type { Asking, Association, Product, Related, Wanted } from './association';
import { tooManyPairs, type RowReader } from './calibration-search';
import { calibrationsOf } from './calibrations';
import { byCodePoints } from './shortlist';

/** A selection may have this many pairs of a frame and a related file, for each file that it may have. */
export const PAIRS_FOR_A_FILE = 10;

/**
 * Finds the calibrations and products of frames, by their tables' rules. It reads rows only through
 * the caller's own queries, so a hidden calibration is passed over as if it had never been taken.
 */
export class Associations {
  constructor(
    private readonly config: Config,
    private readonly catalog: Catalog,
    private readonly engine: QueryEngine,
  ) {}

  /** By values of the table's file column, whose own files need not exist. Each gets an entry, which is empty for a hidden row. */
  async ofRows(
    table: FileTable,
    values: readonly string[],
    wanted: Wanted,
    caller: Caller,
    signal: AbortSignal,
  ): Promise<Map<string, Related>> {
    const read: RowReader = (query, use) => this.engine.readInBatches(query, caller, signal, use);
    const asking = { caller, signal, read, maxPairs: PAIRS_FOR_A_FILE * this.config.maxFiles };
    const distinct = [...new Set(values)];
    const calibrated = wanted.calibrations
      ? await calibrationsOf(table, distinct, asking)
      : undefined;
    const products = wanted.products ? await this.productsOf(table, distinct, asking) : undefined;
    return new Map(
      distinct.map((value) => [
        value,
        {
          calibrations: [],
          unmatched: [],
          ...calibrated?.get(value),
          products: products?.get(value) ?? [],
        },
      ]),
    );
  }

  /** For files that `Files` has found for this caller, of any tables. Each gets an entry. */
  async ofFiles(
    frames: readonly ArchivedFile[],
    wanted: Wanted,
    caller: Caller,
    signal: AbortSignal,
  ): Promise<Map<ArchivedFile, Association>> {
    const associations = new Map<ArchivedFile, Association>();
    for (const table of new Set(frames.map((frame) => frame.table))) {
      const own = frames.filter((frame) => frame.table === table);
      const values = own.map(({ value }) => value);
      const found = await this.ofRows(table, values, wanted, caller, signal);
      for (const frame of own) {
        const related = found.get(frame.value);
        if (related) associations.set(frame, { frame, ...related });
      }
    }
    return associations;
  }

  private async productsOf(
    frames: FileTable,
    values: readonly string[],
    { caller, signal, read, maxPairs }: Asking,
  ): Promise<Map<string, Product[]>> {
    const { tables } = await this.catalog.visibleTo(caller);
    const products = new Map<string, Product[]>();
    let count = 0;
    for (const link of frames.features.products ?? []) {
      const join = joinFor(link, frames, tables);
      // The operator is told of a broken link, by each load and by `doctor`.
      if (typeof join === 'string') continue;
      const pairs: { frame: string; value: string }[] = [];
      for (const list of listsOf(values))
        await read(
          `${join.pairs} WHERE f.${formatName(frames.source.column)} IN (${list})`,
          (rows) => {
            if ((count += rows.length) > maxPairs) throw tooManyPairs(maxPairs);
            for (const [frame, value] of rows)
              pairs.push({ frame: String(frame), value: String(value) });
          },
        );
      const { table } = join;
      const files = await filesNamedBy(
        table,
        pairs.map(({ value }) => value),
        caller.serviceUrl,
        signal,
      );
      for (const { frame, value } of pairs.sort((a, b) => byCodePoints(a.value, b.value))) {
        const product = { table, value, path: relativePath(value), file: files.get(value) };
        if (!products.get(frame)?.push(product)) products.set(frame, [product]);
      }
    }
    return products;
  }
}
