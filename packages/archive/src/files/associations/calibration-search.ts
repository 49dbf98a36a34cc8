import type { CalibrationKind, CalibrationRules } from '../../catalog/association-rules';
import { ArchiveError } from '../../errors';
import { listsOf, type FileTable } from '../file-keys';
import { KindSearch } from './kind-search';
import { RuleQueries, type RuledRow, type Stretch } from './rule-queries';

/** Hands on the rows of a query that the caller may see, a batch at a time. */
export type RowReader = (
  query: string,
  use: (rows: readonly (readonly unknown[])[]) => void,
) => Promise<void>;

/** A calibration's row. */
export interface Match {
  readonly kind: CalibrationKind;
  /** In its file column. */
  readonly value: string;
  /** From the frame. Negative if it was taken earlier. */
  readonly days: number;
}

export interface Matches {
  /** By kind, and in each kind the nearest first. */
  readonly found: readonly Match[];
  /** The kinds that the rules give the frame, and of which it has none. */
  readonly lacking: readonly CalibrationKind[];
}

export function tooManyPairs(limit: number): ArchiveError {
  return new ArchiveError(
    'too-large',
    `The selection has more than the limit of ${limit} pairs of a frame and a calibration or product. Select fewer frames.`,
  );
}

/**
 * The calibrations of frames, by the values in their file column. One query reads the candidates
 * for all frames and kinds. A frame that is to get none is left out. A join would pair each frame with each candidate in its window first.
 */
export async function searchCalibrations(
  table: FileTable,
  rules: CalibrationRules,
  values: readonly string[],
  { read, maxPairs }: { readonly read: RowReader; readonly maxPairs: number },
): Promise<Map<string, Matches>> {
  const queries = new RuleQueries(table, rules);
  const frames = (await readFrames(queries, values, read)).filter(({ kinds }) =>
    kinds.includes(true),
  );
  const searches = rules.kinds.map((kind, index) => {
    const [own, window] = [frames.filter(({ kinds }) => kinds[index]), kind.days * queries.day];
    const stretches = own.flatMap(({ time }): Stretch[] =>
      Number.isNaN(time) ? [] : [[time - window, time + window]],
    );
    return { kind, index, stretches, search: new KindSearch(kind, own, window) };
  });

  const needed = searches.filter(({ stretches }) => stretches.length > 0);
  let kept = 0;
  if (needed.length > 0)
    await read(
      queries.candidates(
        needed.map(({ kind }) => kind),
        needed.flatMap(({ stretches }) => stretches),
      ),
      (rows) => {
        for (const row of rows.map((cells) => queries.read(cells)))
          for (const { index, search } of needed) if (row.kinds[index]) kept += search.offer(row);
        // A shortlist keeps up to three candidates for each that is chosen.
        if (kept > 3 * maxPairs) throw tooManyPairs(maxPairs);
      },
    );

  let pairs = 0;
  return new Map(
    frames.map((frame) => {
      const wanted = searches.filter(({ index }) => frame.kinds[index]);
      const found = wanted.flatMap(({ kind, search }) =>
        search
          .nearestTo(frame)
          .map(({ value, time }) => ({ kind, value, days: (time - frame.time) / queries.day })),
      );
      if ((pairs += found.length) > maxPairs) throw tooManyPairs(maxPairs);
      const lacking = wanted
        .map(({ kind }) => kind)
        .filter((kind) => !found.some((match) => match.kind === kind));
      return [frame.value, { found, lacking }];
    }),
  );
}

/** Of several rows that name one file, the earliest counts. */
async function readFrames(
  queries: RuleQueries,
  values: readonly string[],
  read: RowReader,
): Promise<RuledRow[]> {
  const frames = new Map<string, RuledRow>();
  for (const list of listsOf(values))
    await read(queries.frames(list), (rows) => {
      for (const row of rows.map((cells) => queries.read(cells)))
        if (!frames.has(row.value)) frames.set(row.value, row);
    });
  return [...frames.values()];
}
