import { formatName, quoteIdentifier } from '@almagest/adql';
import { invalid, keyCandidates, quoted } from '@almagest/archive';
import type { Cell, Field } from '@almagest/formats';
import { spellingOf, type Named } from '../columns/names';
import {
  literal,
  textLiteral,
  unusableKey,
  within,
  type KeyRange,
  type PagingKey,
} from './paging-key';
import type { AnsweredTable } from './service/answers';
import { isRefusal } from './service/faults';
import type { RemoteService } from './service/remote-service';
import { mayBeTime } from './text-times';

export interface RemoteMetadata {
  readonly description: string | undefined;
  readonly columns: readonly (Pick<Field, 'name' | 'unit' | 'ucd' | 'description'> & {
    readonly principal: boolean;
  })[];
}

/**
 * A table of another TAP service. Its pages are ranges of a key, checked against counts, because
 * those mean the same in every service. Some services apply TOP before ORDER BY, and some report
 * OVERFLOW wrongly, so neither is relied on.
 */
export class RemoteTable {
  private constructor(
    readonly service: RemoteService,
    private readonly name: string,
    private readonly conditions: readonly string[],
    readonly fields: readonly Field[],
    /** The fields by which it can be paged. */
    private readonly usable: readonly Field[],
  ) {}

  /** Asks the service for the table's columns. */
  static async open(
    service: RemoteService,
    name: string,
    where: string | undefined,
  ): Promise<RemoteTable> {
    if (!/^(\w+|"[^"]+")(\.(\w+|"[^"]+")){0,2}$/.test(name))
      throw invalid(`${quoted(name)} is not the name of a table.`);
    const { fields, rows } = await service.smallTable(`SELECT TOP 1 * FROM ${name}`, 1);
    // A time that comes as text goes last: Oracle would not compare it with a text.
    const isTime = (field: Field): number => Number(mayBeTime(rows[0]?.[fields.indexOf(field)]));
    const usable = fields
      .filter(({ type }) => ['text', 'short', 'int', 'long', 'double'].includes(type))
      .sort((a, b) => isTime(a) - isTime(b));
    return new RemoteTable(
      service,
      name,
      where ? [`(${withoutComments(where)})`] : [],
      fields,
      usable,
    );
  }

  /** Those of its rows that meet more conditions. */
  where(...more: readonly string[]): RemoteTable {
    const { service, name, conditions, fields, usable } = this;
    return new RemoteTable(service, name, [...conditions, ...more], fields, usable);
  }

  chooseKey(wanted: string | undefined): PagingKey {
    const { usable } = this;
    const field = wanted ? findSpelled(usable, wanted) : (keyCandidates(usable)[0] ?? usable[0]);
    if (!field)
      throw invalid(
        `The table has no column of text or numbers ${wanted ? quoted(wanted) : 'to page by'}.`,
      );
    return { name: spellingOf(field), written: this.written(field), isText: field.type === 'text' };
  }

  /** A column's name as a query writes it. */
  written(field: Field): string {
    // Without quotes, a service may take the name of a twin such as `U` for that of `u`.
    const name = spellingOf(field);
    const twins = this.fields.filter(
      (other) => spellingOf(other).toLowerCase() === name.toLowerCase(),
    );
    return twins.length > 1 ? quoteIdentifier(name) : formatName(name);
  }

  /** What the service writes for a null in this column, if it has one and writes anything. */
  async spellingOfNull(field: Field): Promise<string | undefined> {
    const query = `SELECT TOP 1 * FROM ${this.filtered([`${this.written(field)} IS NULL`])}`;
    const { fields, rows } = await this.service.smallTable(query, 1);
    return rows[0]?.[fields.findIndex(({ name }) => name === field.name)]?.toString();
  }

  /** What the remote TAP_SCHEMA adds, if it can be asked. */
  async metadata(): Promise<RemoteMetadata> {
    const named = `WHERE table_name IN (${[this.name, this.name.toLowerCase()].map(textLiteral).join(', ')})`;
    const ask = (query: string): Promise<(string | undefined)[][]> =>
      this.service.smallTable(query, 2000).then(
        ({ rows }) => rows.map((row) => row.map((cell) => cell?.toString())),
        (error: unknown) => (isRefusal(error) ? [] : Promise.reject(error as Error)),
      );
    const [[description] = []] = await ask(`SELECT description FROM TAP_SCHEMA.tables ${named}`);
    const columns = await ask(
      `SELECT column_name, unit, ucd, description, principal FROM TAP_SCHEMA.columns ${named}`,
    );
    return {
      description,
      columns: columns.map(([name = '', unit, ucd, text, principal]) => ({
        name: name.replaceAll('"', ''),
        unit,
        ucd,
        description: text,
        principal: principal === '1',
      })),
    };
  }

  async count(conditions: readonly string[] = []): Promise<number> {
    const ask = async (value: string): Promise<Cell | undefined> => {
      const query = `SELECT ${value} AS row_count FROM ${this.filtered(conditions)}`;
      return (await this.service.smallTable(query, 10)).rows[0]?.[0];
    };
    // nexsciTAP on SQLite takes every expression for text, and sends nothing for one that is a number.
    const count = (await ask('COUNT(*)')) ?? (await ask('CAST(COUNT(*) AS VARCHAR(20))'));
    if (!Number.isSafeInteger(Number(count ?? NaN)))
      throw invalid('The service does not say how many rows there are.');
    return Number(count);
  }

  /** A range from `after` that has at most `size` rows, unless one value of the key has more. */
  async nextRange(
    key: PagingKey,
    after: string | undefined,
    size: number,
  ): Promise<{ range: KeyRange; count: number }> {
    const column = key.written;
    let range: KeyRange = { after };
    let count = await this.count(within(key, range));
    while (count > size) {
      // Narrow the range to a key that the service returns. TOP may pick any rows, but they come
      // sorted as the service sorts, and all lie inside the range so far.
      const below = range.upTo === undefined ? [] : [`${column} < ${literal(key, range.upTo)}`];
      const { rows: keys } = await this.service.smallTable(
        `SELECT TOP ${size} ${column} FROM ${this.filtered([...within(key, { after }), ...below])} ORDER BY ${column}`,
        size,
      );
      const upTo =
        keys[range.upTo === undefined ? keys.length - 1 : (keys.length - 1) >> 1]?.[0]?.toString();
      if (upTo === undefined || upTo === range.upTo) break;
      range = { after, upTo };
      count = await this.count(within(key, range));
    }
    if (range.upTo !== undefined && range.upTo === after)
      throw unusableKey(key, 'The service rounds or trims its values');
    return { range, count };
  }

  /**
   * Whole rows, or with `only`, that column in its order. Asks for one row more than was counted, to
   * notice if the table has grown since.
   */
  page<Outcome>(
    { conditions, count }: { readonly conditions: readonly string[]; readonly count: number },
    only: PagingKey | undefined,
    use: (table: AnsweredTable) => Promise<Outcome>,
  ): Promise<Outcome> {
    const from = this.filtered(conditions);
    const query = only
      ? `SELECT ${only.written} FROM ${from} ORDER BY ${only.written}`
      : `SELECT * FROM ${from}`;
    return this.service.query(query, count + 1, use);
  }

  private filtered(conditions: readonly string[]): string {
    const all = [...this.conditions, ...conditions];
    return all.length > 0 ? `${this.name} WHERE ${all.join(' AND ')}` : this.name;
  }
}

/** A comment would swallow what we add after it. A line break would not help, since nexsciTAP joins the lines. */
function withoutComments(adql: string): string {
  return adql.replace(/('[^']*'|"[^"]*")|--.*|\/\*[^]*?\*\//g, (_, text?: string) => text ?? ' ');
}

/** The column that is spelled exactly so, or else in another letter case. */
export function findSpelled<F extends Named>(
  columns: readonly F[],
  spelling: string,
): F | undefined {
  return (
    columns.find((column) => spellingOf(column) === spelling) ??
    columns.find((column) => spellingOf(column).toLowerCase() === spelling.toLowerCase())
  );
}
