import { relativePath } from '../../catalog/file-addresses';
import { filesNamedBy, type ArchivedFile } from '../archived-file';
import type { FileTable } from '../file-keys';
import type { Asking, Association, Calibration } from './association';
import { searchCalibrations, tooManyPairs, type Match, type Matches } from './calibration-search';

type Calibrated = Pick<Association, 'calibrations' | 'unmatched'>;

/** Each frame's calibrations, and those that they need in turn, by the values in the file column. */
export async function calibrationsOf(
  table: FileTable,
  values: readonly string[],
  asking: Asking,
): Promise<Map<string, Calibrated>> {
  const rules = table.features.calibrations;
  if (!rules) return new Map();
  const { caller, signal, maxPairs } = asking;
  const direct = await searchCalibrations(table, rules, values, asking);
  const chosen = valuesIn(direct);
  // Only a kind with a condition of its own can be meant for other calibrations.
  const further = { ...rules, kinds: rules.kinds.filter((kind) => kind.for) };
  const indirect = await searchCalibrations(
    table,
    further,
    further.kinds.length > 0 ? [...chosen] : [],
    asking,
  );
  const files = await filesNamedBy(
    table,
    [...chosen, ...valuesIn(indirect)],
    caller.serviceUrl,
    signal,
  );

  let pairs = 0;
  return new Map(
    [...direct].map(([frame, own]) => {
      const [first, second] = [described(own, files), neededBy(own.found, frame, indirect, files)];
      const calibrations = [...first.calibrations, ...second.flatMap((one) => one.calibrations)];
      if ((pairs += calibrations.length) > maxPairs) throw tooManyPairs(maxPairs);
      return [
        frame,
        { calibrations, unmatched: [first, ...second].flatMap((one) => one.unmatched) },
      ];
    }),
  );
}

function valuesIn(matches: ReadonlyMap<string, Matches>): Set<string> {
  const values = new Set<string>();
  for (const { found } of matches.values()) for (const { value } of found) values.add(value);
  return values;
}

function described(
  { found, lacking }: Matches,
  files: ReadonlyMap<string, ArchivedFile>,
  through?: string,
): Calibrated {
  return {
    calibrations: found.map(({ kind, value, days }): Calibration => {
      const file = files.get(value);
      return {
        kind: kind.name,
        role: kind.role,
        value,
        path: file?.path ?? relativePath(value),
        file,
        days,
        through,
      };
    }),
    unmatched: lacking.map(({ name, role }) => ({ kind: name, role, through })),
  };
}

/** What a frame's calibrations need. What several of one kind need is listed once, with the first of them. */
function neededBy(
  calibrations: readonly Match[],
  frame: string,
  needs: ReadonlyMap<string, Matches>,
  files: ReadonlyMap<string, ArchivedFile>,
): Calibrated[] {
  const listed = new Set<string>();
  return calibrations.flatMap((calibration) => {
    const need = needs.get(calibration.value);
    if (!need) return [];
    const isNew = (...names: string[]): boolean => {
      const key = [calibration.kind.name, ...names].join(' ');
      return !listed.has(key) && Boolean(listed.add(key));
    };
    const found = need.found.filter(
      ({ kind, value }) => value !== frame && isNew(kind.name, value),
    );
    const lacking = need.lacking.filter(({ name }) => isNew(name));
    return described({ found, lacking }, files, relativePath(calibration.value));
  });
}
