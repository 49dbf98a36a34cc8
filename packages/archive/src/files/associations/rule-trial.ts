import type { CalibrationRules } from '../../catalog/association-rules';
import type { FileTable } from '../file-keys';
import { searchCalibrations, type RowReader } from './calibration-search';
import { RuleQueries } from './rule-queries';

const TRIED_FRAMES = 200;

/** What the rules make of a table's rows, for one kind of calibration. */
export interface KindTrial {
  readonly name: string;
  /** The rows of this kind. */
  readonly rows: number;
  /** The rows that are to get it. */
  readonly frames: number;
  /** How many of the table's latest frames are to get it, and how many of those do. */
  readonly tried: number;
  readonly served: number;
}

/** Runs every condition on every row, so it throws if one can fail. It then looks for the calibrations of the latest frames. */
export async function tryRules(
  table: FileTable,
  rules: CalibrationRules,
  read: RowReader,
): Promise<KindTrial[]> {
  const queries = new RuleQueries(table, rules);
  const valuesOf = async (query: string): Promise<unknown[]> => {
    const values: unknown[] = [];
    await read(query, (rows) => values.push(...rows.flat()));
    return values;
  };
  const counts = (await valuesOf(queries.counts())).map(Number);
  const latest = (await valuesOf(queries.latestFrames(TRIED_FRAMES))).map(String);
  const matches = [
    ...(await searchCalibrations(table, rules, latest, { read, maxPairs: Infinity })).values(),
  ];
  return rules.kinds.map((kind, index) => {
    const served = matches.filter(({ found }) => found.some((match) => match.kind === kind)).length;
    const unserved = matches.filter(({ lacking }) => lacking.includes(kind)).length;
    const [rows = 0, frames = 0] = [counts[index], counts[rules.kinds.length + index]];
    return { name: kind.name, rows, frames, tried: served + unserved, served };
  });
}
