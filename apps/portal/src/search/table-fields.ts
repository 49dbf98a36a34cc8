import type { TableInfo } from '../../contract';
import { keep, listKept, readKept } from '../service/kept';
import { columnNamed } from './conditions';
import type { Search } from './search';

const KEY = 'fields of ';

type TableFields = Pick<Search, 'conditions' | 'columns' | 'sort' | 'time'>;

/**
 * The fields that name columns belong to one table, and wait for it while the user looks at another.
 * A table that has none yet takes the conditions on columns that it has too.
 */
export function switchTable(search: Search, other: TableInfo): Partial<Search> {
  const { table, conditions, columns, sort, time } = search;
  keep(KEY + table, { conditions, columns, sort, time } satisfies TableFields);
  const fields = (readKept(KEY + other.listedAs) as TableFields | undefined) ?? {
    conditions: conditions.filter(({ column }) => columnNamed(other, column)),
    columns: [],
    sort: '',
    time: '',
  };
  return { table: other.listedAs, ...fields };
}

export function forgetOtherTables(): void {
  for (const [key] of listKept(KEY)) keep(key, undefined);
}
