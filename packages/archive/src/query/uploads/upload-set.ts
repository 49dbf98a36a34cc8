import { quoteIdentifier, spatialIndexExpression, type Table } from '@almagest/adql';
import {
  FormatError,
  OpenFile,
  readTable,
  type Field,
  type IncomingTable,
} from '@almagest/formats';
import { DatabaseError, type ClientBase } from 'pg';
import type { PublishedColumn } from '../../catalog/metadata';
import { findPosition } from '../../catalog/position';
import type { Config } from '../../config/config';
import { columnDefinitions, copyIn, withStoredNames } from '../../database/copy-in';
import { invalid, quoted } from '../../errors';
import type { Intake } from '../../fairness/incoming';
import type { UploadDeclaration } from './declarations';
import { download } from './download';
import { readUpload } from './read-upload';

/** A file that came with the request, or its bytes; undefined if none has that name. Its owner closes it. */
export type Parts = (name: string) => Promise<OpenFile | AsyncIterable<Buffer> | undefined>;

const MAX_NOTES = 10;

interface Upload extends Table<PublishedColumn> {
  readonly storedAs: readonly [string, string];
  readonly rows: IncomingTable['rows'];
}

/** The tables that were uploaded with one query. They exist in its transaction alone. */
export class UploadSet {
  readonly tables: Upload[] = [];
  /** What was assumed in reading them. */
  readonly notes: string[] = [];

  constructor(
    private readonly config: Config,
    private readonly intake: Intake,
  ) {}

  /** Fetches and checks a table. This comes before the query takes a connection, so a slow upload holds none. */
  async add(upload: UploadDeclaration, parts: Parts, signal: AbortSignal): Promise<void> {
    const source =
      'url' in upload ? download(upload.url, this.config, signal) : await parts(upload.part);
    if (!source)
      throw invalid(
        `The upload ${quoted(upload.name)} names the file ${quoted('part' in upload ? upload.part : '')}, which was not sent.`,
      );
    const file = source instanceof OpenFile ? source : await this.intake.hold(source);
    const limits = { intake: this.intake, maxBytes: this.config.maxUploadBytes, signal };
    const {
      fields,
      rows,
      notes = [],
    } = await readUpload(file, readTable, limits).catch((error: unknown) => {
      throw error instanceof FormatError ? unreadable(upload.name, error.message) : error;
    });
    this.notes.push(...notes.slice(0, MAX_NOTES).map((note) => `${upload.name}: ${note}`));
    const storedAs = ['pg_temp', `upload_${this.tables.length + 1}`] as const;
    this.tables.push({
      schema: 'TAP_UPLOAD',
      name: upload.name,
      storedAs,
      columns: withStoredNames(fields.map(asSpelled)),
      rows,
    });
  }

  async load(client: ClientBase): Promise<void> {
    for (const { name, storedAs, columns, rows } of this.tables) {
      const table = storedAs.map(quoteIdentifier).join('.');
      await client.query(`CREATE TABLE ${table} (${columnDefinitions(columns)})`);
      await copyIn(client, table, rows()).catch((error: unknown) => {
        const isOfTheData = error instanceof DatabaseError && /^(22|54)/.test(error.code ?? '');
        throw isOfTheData
          ? unreadable(
              name,
              `${/line \d+/.exec(error.where ?? '')?.[0].replace('line', 'Row') ?? 'A row'}: ${error.message}.`,
            )
          : error;
      });
      // A crossmatch with a published table uses that table's index; two uploads need their own.
      const position = this.tables.length > 1 && findPosition(columns);
      if (position)
        await client.query(
          `CREATE INDEX ON ${table} USING gist (${spatialIndexExpression(position.ra.storedAs, position.dec.storedAs)})`,
        );
      await client.query(`ANALYZE ${table}`);
    }
  }

  async close(): Promise<void> {
    await this.intake.close();
  }
}

/** An upload's columns keep their names, also `U` beside `u`. The reader's `U_2` stays valid as its other name. */
function asSpelled(field: Field): Field {
  return field.spelling ? { ...field, name: field.spelling, spelling: field.name } : field;
}

function unreadable(name: string, cause: string): Error {
  return invalid(`The upload ${quoted(name)} cannot be read. ${cause}`);
}
