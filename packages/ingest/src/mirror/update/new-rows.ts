import { OpenFile, type IncomingField, type IncomingTable, type Row } from '@almagest/formats';
import { readJsonLines } from '../../sources/json-lines';
import { writePage } from '../page-lines';
import type { Pager } from '../pager';
import type { PagingKey } from '../paging-key';
import type { RemoteTable } from '../remote-table';

/** The rows that an update has fetched. They are in a file without a name, so an update that is killed leaves nothing. */
export class NewRows {
  count = 0;
  private fields: readonly IncomingField[] = [];

  private constructor(
    private readonly file: OpenFile,
    private readonly pager: Pager,
    private readonly key: PagingKey,
    private readonly onRows: (count: number) => void,
  ) {}

  static async open(
    folder: string,
    pager: Pager,
    key: PagingKey,
    onRows: (count: number) => void,
  ): Promise<NewRows> {
    return new NewRows(await OpenFile.temporary(folder), pager, key, onRows);
  }

  /** Adds all rows of a selection, and says how many those were. */
  async fetch(table: RemoteTable): Promise<number> {
    const before = this.count;
    await this.pager.fetch({ table, key: this.key, onPage: (page) => this.add(page) });
    return this.count - before;
  }

  toTable(): IncomingTable {
    const { fields, count, file } = this;
    return { fields, rowCount: count, rows: () => readJsonLines<Row>(file.chunks()) };
  }

  close(): Promise<void> {
    return this.file.close();
  }

  private async add(page: IncomingTable): Promise<void> {
    this.fields = await writePage(page, this.fields, async (lines) => {
      for await (const bytes of lines) await this.file.append(bytes);
    });
    this.count += page.rowCount ?? 0;
    this.onRows(this.count);
  }
}
