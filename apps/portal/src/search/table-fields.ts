import type { TableInfo } from '../../contract';
import { keep, readKept } from '../service/kept';
import { columnNamed } from './conditions';
import type { Search } from './search';

type TableFields = Pick<Search, 'conditions' | 'columns' | 'sort' | 'time'>;

/**
 * The fields that name columns belong to one table, and wait for it while the user looks at another.
 * A table that has none yet takes the conditions on columns that it has too.
 */
export function switchTable(search: Search, other: TableInfo): Partial<Search> {
  const { table, conditions, columns, sort, time } = search;
  keep(`fields of ${table}`, { conditions, columns, sort, time } satisfies TableFields);
  const fields = (readKept(`fields of ${other.listedAs}`) as TableFields | undefined) ?? {
    conditions: conditions.filter(({ column }) => columnNamed(other, column)),
    columns: [],
    sort: '',
    time: '',
  };
  return { table: other.listedAs, ...fields };
}
