import { translate } from '@almagest/adql';
import { invalid, type PublishedTable } from '@almagest/archive';
import {
  catalogOf,
  tryRules,
  type KindTrial,
  type Queryable,
  type RowReader,
} from '@almagest/archive/publishing';
import { DatabaseError } from 'pg';
import { counted } from '../counted';
import { inBatches } from '../tables/cursor';

/**
 * Notes on the rules that give nothing, as those with a misspelt value do. Refuses rules that fail for
 * some row. `rows` is a SELECT of all the table's rows.
 */
export async function notesOnCalibrations(
  client: Queryable,
  table: PublishedTable,
  rows: string,
): Promise<string[]> {
  const { files: source, calibrations: rules } = table.features;
  if (!source || !rules || table.rowCount === 0) return [];
  const read: RowReader = async (query, use) => {
    const { sql } = translate(query, catalogOf(table, rows));
    for await (const batch of inBatches<{ cells: object }>(
      client,
      `SELECT to_json(found) AS cells FROM (${sql}) AS found`,
    ))
      use(batch.map(({ cells }): unknown[] => Object.values(cells)));
  };
  const trials = await tryRules({ ...table, source }, rules, read).catch((error: unknown) => {
    if (!(error instanceof DatabaseError)) throw error;
    throw invalid(
      `A condition in its calibrations fails for some row: ${error.message}. Nothing was changed.`,
    );
  });
  if (trials.every(({ frames }) => frames === 0))
    return ['No row gets calibrations, since none meets the condition under "for".'];
  return trials.flatMap((trial) => noteOn(trial) ?? []);
}

function noteOn({ name, rows, frames, tried, served }: KindTrial): string | undefined {
  // Rules may provide for a mode of the instrument that has not been used.
  if (rows === 0 && frames === 0) return undefined;
  if (rows === 0)
    return `No row is a calibration of the kind ${name}, since none meets its "where".`;
  if (frames === 0)
    return `No row gets the calibrations of the kind ${name}, since none meets its "for".`;
  if (tried === 0 || served > 0) return undefined;
  return `The kind ${name} has ${counted(rows, 'row')}, and none suits the latest ${counted(tried, 'frame')}. Check its "match", "within" and "days", and that "time" is a time or in days.`;
}
