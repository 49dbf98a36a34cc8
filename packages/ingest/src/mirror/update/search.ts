import type { Pager } from '../pager';
import type { RemoteTable } from '../remote-table';
import type { CopiedColumn } from './copied-column';
import type { NewRows } from './new-rows';

/** What either way of finding a mirror's new rows works with. */
export interface Search {
  readonly remote: RemoteTable;
  /** The number of rows that the service had when the update began. */
  readonly total: number;
  /** The column by which new rows are told. */
  readonly copied: CopiedColumn;
  /** How many of the copy's rows the service lacked after the last update. */
  readonly surplus: number;
  readonly pager: Pager;
  /** Where the rows that are found go. */
  readonly newRows: NewRows;
}
