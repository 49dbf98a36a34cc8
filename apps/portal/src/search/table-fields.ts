import { keep, readKept } from '../service/kept';
import type { Search } from './search';

type TableFields = Pick<Search, 'conditions' | 'columns' | 'sort' | 'time'>;

const NONE: TableFields = { conditions: [], columns: [], sort: '', time: '' };

/** The fields that name columns belong to one table. They wait for it while the user looks at another. */
export function switchTable(search: Search, other: string): Partial<Search> {
  const { table, conditions, columns, sort, time } = search;
  keep(`fields of ${table}`, { conditions, columns, sort, time } satisfies TableFields);
  return { table: other, ...((readKept(`fields of ${other}`) as TableFields | undefined) ?? NONE) };
}
