import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline as connect } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import {
  readTime,
  type FieldType,
  type IncomingField,
  type IncomingTable,
  type Row,
} from '@almagest/formats';
import { matchColumns, reordered } from '../columns/column-order';
import { widen } from '../columns/widening';
import { readJsonLines, toJsonLines } from '../sources/json-lines';

/** How far a copy has come. */
export interface Bookmark {
  /** The highest key that is saved. */
  readonly after?: string | undefined;
  /** Rows with a key come first, and then those without. */
  readonly stage: 'keyed' | 'unkeyed' | 'done';
}

interface State extends Bookmark {
  readonly pages: number;
  readonly rowCount: number;
  readonly fields: readonly IncomingField[];
}

const START: State = { stage: 'keyed', pages: 0, rowCount: 0, fields: [] };

/** The pages of a copy, in a folder that outlasts an interruption. */
export class SavedPages {
  private constructor(
    private readonly folder: string,
    public state: State,
  ) {}

  static async open(folder: string): Promise<SavedPages> {
    await mkdir(folder, { recursive: true });
    const saved = await readFile(join(folder, 'state.json'), 'utf8').catch(() => undefined);
    return new SavedPages(folder, saved ? (JSON.parse(saved) as State) : START);
  }

  /** The state is written last, so a page that was interrupted is simply fetched again. */
  async add(page: IncomingTable, bookmark: Bookmark): Promise<void> {
    const { pages, rowCount, fields: earlier } = this.state;
    const order = matchColumns(
      pages > 0 ? earlier : page.fields,
      page.fields,
      'A page',
      'the first page',
    );
    let fields = order
      .flatMap((index) => page.fields[index] ?? [])
      .map((field): IncomingField => ({ ...field, blank: true }));
    const declared = fields;
    async function* lines(): AsyncGenerator<Buffer> {
      for await (const rows of reordered(page, order)()) {
        fields = fields.map((field, index) =>
          widen(
            field,
            observed(
              declared[index] ?? field,
              rows.map((row) => row[index] ?? null),
            ),
          ),
        );
        yield toJsonLines(rows);
      }
    }
    await pipeline(
      lines,
      createGzip({ level: 1 }),
      createWriteStream(this.pathOf(pages), { flush: true }),
    );

    const merged = fields.map((field, index) => widen(earlier[index] ?? field, field));
    this.state = {
      ...bookmark,
      pages: pages + 1,
      rowCount: rowCount + (page.rowCount ?? 0),
      fields: merged,
    };
    await writeFile(join(this.folder, 'state.new'), JSON.stringify(this.state), { flush: true });
    await rename(join(this.folder, 'state.new'), join(this.folder, 'state.json'));
  }

  toTable(): IncomingTable {
    const { pages, fields, rowCount } = this.state;
    const paths = Array.from({ length: pages }, (_, page) => this.pathOf(page));
    const isTime = fields.map(({ type }) => type === 'date' || type === 'timestamp');
    const toRow = (row: Row): Row =>
      row.map((cell, index) => (cell && isTime[index] ? (readTime(String(cell)) ?? cell) : cell));
    async function* rows(): AsyncGenerator<Row[]> {
      for (const path of paths) {
        for await (const batch of readJsonLines<Row>(
          connect(createReadStream(path), createGunzip(), () => undefined),
        ))
          yield batch.map(toRow);
      }
    }
    return { fields, rowCount, rows };
  }

  remove(): Promise<void> {
    return rm(this.folder, { recursive: true, force: true });
  }

  private pathOf(page: number): string {
    return join(this.folder, `${page}.jsonl.gz`);
  }
}

const NEXSCI_TIME = /^\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d(\.\d{1,6})?)?$/;

/** Refines a column's type from its values. KOA's server sends times as plain text, with a space for the T. */
function observed(field: IncomingField, cells: Row): IncomingField {
  const values = cells.filter((cell) => cell !== null).map(String);
  const areTimes =
    field.type === 'text' && values.every((text) => NEXSCI_TIME.test(text) && readTime(text));
  const type: FieldType = areTimes
    ? values.some((text) => text.includes(' '))
      ? 'timestamp'
      : 'date'
    : field.type;
  return { ...field, type, blank: values.length === 0 };
}
