import type { TableInfo } from '../../contract';
import type { Change, Search } from './search';

/** What each part of the form is given. */
export interface FieldsProps {
  readonly table: TableInfo;
  readonly search: Search;
  readonly change: Change;
}
