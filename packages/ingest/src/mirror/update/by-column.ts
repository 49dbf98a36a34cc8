import { invalid, quoted } from '@almagest/archive';
import type { Field } from '@almagest/formats';
import { spellingOf } from '../../columns/names';
import { textLiteral } from '../paging-key';
import { findSpelled } from '../remote-table';
import { isRefusal } from '../service/faults';
import type { Search } from './search';

/** Fetches the rows with a higher value in a column, such as the time of ingestion, than any that the copy has. */
export async function fetchHigherValues(search: Search, hasKey: boolean): Promise<void> {
  const { remote, total, copied, newRows } = search;
  const { name } = copied.column;
  const field = findSpelled(remote.fields, spellingOf(copied.column));
  if (!field) throw invalid(`The service's table has no column ${quoted(name)}.`);
  const column = remote.written(field);
  const highest = await copied.highest();
  if (highest === undefined) {
    if (total > 0) await newRows.fetch(remote.where(`${column} IS NOT NULL`));
    return;
  }

  const { value, higher } = await countHigher(search, field, highest);
  if (hasKey) {
    // More rows may have got the highest value since. Those that we have are fetched too, and replaced.
    const equal = await remote.count([`${column} = ${value}`]);
    const hasNewEquals = equal > (await copied.countEqual(highest));
    if (higher > 0 || hasNewEquals)
      await newRows.fetch(remote.where(`${column} ${hasNewEquals ? '>=' : '>'} ${value}`));
  } else if (higher > 0) {
    if ((await remote.count([`${column} <= ${value}`])) < (await copied.count()))
      throw invalid(
        `Some of the copy's rows are gone from the service, or have a higher ${name} there. Without a key they might be added twice, so copy the table anew with --replace.`,
      );
    await newRows.fetch(remote.where(`${column} > ${value}`));
  }
}

/** Counts the service's rows above a value, and gives the literal for it that the service has understood. */
async function countHigher(
  { remote, copied }: Search,
  field: Field,
  highest: string,
): Promise<{ value: string; higher: number }> {
  const count = async (value: string): Promise<{ value: string; higher: number }> => ({
    value,
    higher: await remote.count([`${remote.written(field)} > ${value}`]),
  });
  const isTime = ({ type }: Field): boolean => type === 'date' || type === 'timestamp';
  if (isTime(field)) return count(textLiteral(highest));
  if (field.type !== 'text') return count(highest);
  if (!isTime(copied.column)) return count(textLiteral(highest));
  // The service sends this time as text. Its database may hold text too, or else be Oracle, which wants a typed literal.
  const spaced = highest.replace('T', ' ');
  return count(textLiteral(spaced)).catch((error: unknown) => {
    if (!isRefusal(error)) throw error;
    return count(`TIMESTAMP ${textLiteral(spaced.includes(' ') ? spaced : `${spaced} 00:00:00`)}`);
  });
}
