import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline as connect } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import type { IncomingField, IncomingTable, Row } from '@almagest/formats';
import { readJsonLines } from '../sources/json-lines';
import { writePage } from './page-lines';
import type { Bookmark } from './pager';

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
    const fields = await writePage(page, earlier, (lines) =>
      pipeline(
        lines,
        createGzip({ level: 1 }),
        createWriteStream(this.pathOf(pages), { flush: true }),
      ),
    );
    this.state = {
      ...bookmark,
      pages: pages + 1,
      rowCount: rowCount + (page.rowCount ?? 0),
      fields,
    };
    await writeFile(join(this.folder, 'state.new'), JSON.stringify(this.state), { flush: true });
    await rename(join(this.folder, 'state.new'), join(this.folder, 'state.json'));
  }

  toTable(): IncomingTable {
    const { pages, fields, rowCount } = this.state;
    const paths = Array.from({ length: pages }, (_, page) => this.pathOf(page));
    async function* rows(): AsyncGenerator<Row[]> {
      for (const path of paths)
        yield* readJsonLines<Row>(connect(createReadStream(path), createGunzip(), () => undefined));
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
