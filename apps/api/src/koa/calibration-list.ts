import { posix } from 'node:path';
import { ArchiveError, publicName, quoted } from '@almagest/archive';
import type { Frame, Frames, Search } from './frames';
import { columnNamed, instrumentOf } from './instruments';

/** Scripts choose among a list's files by these, where the table has them. */
const DETAILS = ['koaimtyp', 'imagetyp', 'date_obs', 'ut'];

/** All cells are text, which some clients of KOA need. */
export interface CalibrationList {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** The kinds of calibration that the frame lacks. */
  readonly missing: readonly string[];
}

/**
 * Each of a frame's calibration files once. One that is not on disk is listed too, so that its download
 * fails and the user hears of it. An empty list is an error, since PyKOA cannot take one.
 */
export async function calibrationList(
  { koaid, table, calibrations, unmatched }: Frame,
  frames: Frames,
  search: Search,
): Promise<CalibrationList> {
  const missing = [...new Set(unmatched.map(({ kind }) => kind))];
  if (calibrations.length === 0)
    throw new ArchiveError(
      'not-found',
      table.features.calibrations
        ? `No calibration that you may see belongs to ${quoted(koaid)}.`
        : `The table ${publicName(table)} has no rules for calibrations.`,
    );

  const kinds = new Map<string, string>();
  for (const { value, kind } of calibrations) if (!kinds.has(value)) kinds.set(value, kind);
  const details = DETAILS.filter((name) => columnNamed(table, name));
  const own = ['koaid', ...details].flatMap((name) => columnNamed(table, name)?.name ?? []);
  const read = await frames.read(table, [table.source.column, ...own], [...kinds.keys()], search);
  const cellsOf = new Map(read.map(([filehand, ...cells]) => [filehand, cells]));
  const instrument = instrumentOf(table) ?? table.name;
  const rows = [...kinds].map(([filehand, kind]) => {
    const [id = posix.basename(filehand), ...cells] = cellsOf.get(filehand) ?? [];
    return [id, instrument, filehand, kind, ...details.map((_, index) => cells[index] ?? '')];
  });
  return { columns: ['koaid', 'instrument', 'filehand', 'kind', ...details], rows, missing };
}

export function calibrationsAsJson({ columns, rows, missing }: CalibrationList): object {
  const table = rows.map((row) =>
    Object.fromEntries(columns.map((name, index) => [name, row[index]])),
  );
  return { status: 'ok', msg: '', missing, table };
}
