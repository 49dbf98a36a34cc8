import { formatName } from '@almagest/adql';
import type { Caller } from '../../access/caller';
import type { Catalog } from '../../access/catalog';
import type { CalibrationRole } from '../../catalog/association-rules';
import { relativePath } from '../../catalog/file-addresses';
import { joinFor } from '../../catalog/products';
import type { Config } from '../../config/config';
import type { QueryEngine } from '../../query/query-engine';
import { filesNamedBy, type ArchivedFile } from '../archived-file';
import { listsOf, type FileTable } from '../file-keys';
import type { Files } from '../files';
import {
  searchCalibrations,
  tooManyPairs,
  type Match,
  type Matches,
  type RowReader,
} from './calibration-search';
import { byCodePoints } from './shortlist';

/** A selection may have this many pairs of a frame and a related file, for each file that it may have. */
export const PAIRS_FOR_A_FILE = 25;

export interface Wanted {
  readonly calibrations: boolean;
  readonly products: boolean;
}

/** What a visible row names. */
export interface RelatedFile {
  readonly path: string;
  /** Undefined if the archive lacks it. */
  readonly file: ArchivedFile | undefined;
}

export interface Calibration extends RelatedFile {
  readonly kind: string;
  readonly role: CalibrationRole;
  /** From the frame. Negative if it was taken earlier. */
  readonly days: number;
  /** The path of the frame's calibration that needs this one, as a flat needs a dark. `days` then counts from that. */
  readonly through?: string | undefined;
}

export interface Product extends RelatedFile {
  readonly table: FileTable;
}

export interface Association {
  readonly frame: ArchivedFile;
  /** By kind, and in each kind the nearest first. Those that only its calibrations need come last. */
  readonly calibrations: readonly Calibration[];
  /** The kinds that the rules ask for, and of which the caller may see no suitable row. */
  readonly unmatched: readonly Pick<Calibration, 'kind' | 'role' | 'through'>[];
  readonly products: readonly Product[];
}

interface Asking {
  readonly caller: Caller;
  readonly signal: AbortSignal;
  readonly read: RowReader;
  readonly maxPairs: number;
}

type Calibrated = Pick<Association, 'calibrations' | 'unmatched'>;

/**
 * Finds the calibrations and products of frames, by their tables' rules. It reads rows only through
 * the caller's own queries, so a hidden calibration is passed over as if it had never been taken.
 */
export class Associations {
  constructor(
    private readonly config: Config,
    private readonly catalog: Catalog,
    private readonly engine: QueryEngine,
    private readonly files: Files,
  ) {}

  /** By the paths that were asked for. A hidden frame is as absent as a missing one. */
  async of(
    table: FileTable,
    paths: readonly string[],
    wanted: Wanted,
    caller: Caller,
    signal: AbortSignal,
  ): Promise<Map<string, Association>> {
    const found = await this.files.find(table, paths, caller, signal);
    const associations = await this.ofFiles([...found.values()], wanted, caller, signal);
    return new Map(
      [...found].flatMap(([path, frame]) => {
        const association = associations.get(frame);
        return association ? [[path, association]] : [];
      }),
    );
  }

  /** For files that `Files` has found for this caller, of any tables. Each gets an entry. */
  async ofFiles(
    frames: readonly ArchivedFile[],
    wanted: Wanted,
    caller: Caller,
    signal: AbortSignal,
  ): Promise<Map<ArchivedFile, Association>> {
    const read: RowReader = (query, use) => this.engine.readInBatches(query, caller, signal, use);
    const asking = { caller, signal, read, maxPairs: PAIRS_FOR_A_FILE * this.config.maxFiles };
    const associations = new Map<ArchivedFile, Association>();
    for (const table of new Set(frames.map((frame) => frame.table))) {
      const own = frames.filter((frame) => frame.table === table);
      const values = [...new Set(own.map(({ value }) => value))];
      const calibrated = wanted.calibrations
        ? await calibrationsOf(table, values, asking)
        : undefined;
      const products = wanted.products ? await this.productsOf(table, values, asking) : undefined;
      for (const frame of own)
        associations.set(frame, {
          frame,
          calibrations: [],
          unmatched: [],
          ...calibrated?.get(frame.value),
          products: products?.get(frame.value) ?? [],
        });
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
        const product = { table, path: relativePath(value), file: files.get(value) };
        if (!products.get(frame)?.push(product)) products.set(frame, [product]);
      }
    }
    return products;
  }
}

async function calibrationsOf(
  table: FileTable,
  values: readonly string[],
  asking: Asking,
): Promise<Map<string, Calibrated>> {
  const rules = table.features.calibrations;
  if (!rules) return new Map();
  const valuesIn = (matches: ReadonlyMap<string, Matches>): string[] => [
    ...new Set([...matches.values()].flatMap(({ found }) => found.map(({ value }) => value))),
  ];
  const direct = await searchCalibrations(table, rules, values, asking);
  // Only a kind with a condition of its own is meant for other calibrations.
  const further = { ...rules, kinds: rules.kinds.filter((kind) => kind.for) };
  const indirect = await searchCalibrations(
    table,
    further,
    further.kinds.length > 0 ? valuesIn(direct) : [],
    asking,
  );
  const { caller, signal, maxPairs } = asking;
  const files = await filesNamedBy(
    table,
    [...valuesIn(direct), ...valuesIn(indirect)],
    caller.serviceUrl,
    signal,
  );

  let pairs = 0;
  return new Map(
    [...direct].map(([frame, own]) => {
      const calibrations = new Map<string, Calibration>();
      const unmatched = new Map<string, Calibrated['unmatched'][number]>();
      const add = ({ found, wanted }: Matches, needing?: Match): void => {
        const through = needing && relativePath(needing.value);
        // What several of the frame's flats need is listed once, with the first of them.
        const keyOf = (...parts: string[]): string =>
          JSON.stringify([needing?.kind.name, ...parts]);
        for (const {
          kind: { name, role },
          value,
          days,
        } of found)
          if (value !== frame && !calibrations.has(keyOf(name, value)))
            calibrations.set(keyOf(name, value), {
              kind: name,
              role,
              path: relativePath(value),
              file: files.get(value),
              days,
              through,
            });
        for (const { name, role } of wanted)
          if (!found.some(({ kind }) => kind.name === name) && !unmatched.has(keyOf(name)))
            unmatched.set(keyOf(name), { kind: name, role, through });
      };
      add(own);
      for (const match of own.found)
        add(indirect.get(match.value) ?? { found: [], wanted: [] }, match);
      if ((pairs += calibrations.size) > maxPairs) throw tooManyPairs(maxPairs);
      return [
        frame,
        { calibrations: [...calibrations.values()], unmatched: [...unmatched.values()] },
      ];
    }),
  );
}
