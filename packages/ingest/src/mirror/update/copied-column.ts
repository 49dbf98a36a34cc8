import { quoteIdentifier, sqlType } from '@almagest/adql';
import { publicName, type PublishedColumn, type PublishedTable } from '@almagest/archive';
import { allRowsOf, storedName, type Queryable } from '@almagest/archive/publishing';

/** The values above `after`, and up to `upTo`. A bound that is missing is open. */
export interface ValueRange {
  readonly after?: string | undefined;
  readonly upTo?: string | undefined;
}

/** One column of a mirror, in all of its rows: public, hidden and withdrawn. Values are given as text. */
export class CopiedColumn {
  private readonly type: string;
  private readonly values: string;

  constructor(
    private readonly client: Queryable,
    private readonly table: PublishedTable,
    readonly column: PublishedColumn,
  ) {
    this.type = sqlType(column.type);
    this.values = `(
      SELECT ${quoteIdentifier(column.storedAs)} AS value FROM (${allRowsOf(storedName(table), table.heldIn)}) AS copied
      UNION ALL SELECT (cells ->> $1::text)::${this.type} FROM almagest.withdrawn_rows WHERE table_name = $2
    ) AS every_row`;
  }

  /** With the rows in which the column is null. */
  async countRows(): Promise<number> {
    return Number((await this.select(`count(*) FROM ${this.values}`))[0]);
  }

  async count({ after, upTo }: ValueRange = {}): Promise<number> {
    const [count] = await this.select(`count(value) FROM ${this.inRange()}`, after, upTo);
    return Number(count);
  }

  async countEqual(value: string): Promise<number> {
    const [count] = await this.select(`count(*) FROM ${this.values} WHERE value = $3`, value);
    return Number(count);
  }

  /** A time is in ISO 8601. */
  async highest(): Promise<string | undefined> {
    return (await this.select(`max(value) FROM ${this.values}`))[0];
  }

  /** The value with so many before it in a range. */
  async valueAt(place: number, { after, upTo }: ValueRange): Promise<string | undefined> {
    const ordered = `value FROM ${this.inRange()} ORDER BY value OFFSET $5 LIMIT 1`;
    return (await this.select(ordered, after, upTo, place))[0];
  }

  /** Those of these values that no row has. */
  async lacking(values: readonly string[]): Promise<Set<string>> {
    const absent = `given FROM unnest($3::text[]) AS given
      WHERE NOT EXISTS (SELECT FROM ${this.values} WHERE value = given::${this.type})`;
    return new Set(await this.select(absent, values));
  }

  private inRange(): string {
    const { type } = this;
    return `${this.values} WHERE ($3::${type} IS NULL OR value > $3) AND ($4::${type} IS NULL OR value <= $4)`;
  }

  /** Runs a SELECT of one column, whose own parameters begin at $3. Leaves out nulls. */
  private async select(query: string, ...parameters: unknown[]): Promise<string[]> {
    const { rows } = await this.client.query<{ text: string }>(
      `SELECT to_json(cell) #>> '{}' AS text FROM (SELECT ${query}) AS found (cell) WHERE cell IS NOT NULL`,
      [this.column.storedAs, publicName(this.table), ...parameters],
    );
    return rows.map(({ text }) => text);
  }
}
