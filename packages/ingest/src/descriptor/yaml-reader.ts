import { invalid, quoted } from '@almagest/archive';
import { parse } from 'yaml';
import { columnName } from '../columns/names';

/** Reads the nodes of one YAML file, and names the place of whatever is wrong. */
export class YamlReader {
  constructor(readonly file: string) {}

  parse(yaml: string): unknown {
    try {
      // Every scalar as text, so that a column called `no` or `007` keeps its name.
      return parse(yaml, { schema: 'failsafe', mapAsMap: true });
    } catch (error) {
      throw invalid(
        `${this.file}: ${(error as Error).message.split('\n')[0]?.replace(/:$/, '.') ?? ''}`,
      );
    }
  }

  refuse(place: string, cause: string): never {
    throw invalid(`${this.file}: ${place} ${cause}.`);
  }

  entries(node: unknown, place: string, known?: readonly string[]): Map<string, unknown> {
    if (node === undefined || node === null || node === '') return new Map();
    if (!(node instanceof Map)) return this.refuse(place, 'must be a mapping');
    const map = new Map(
      [...(node as Map<unknown, unknown>)].map(([key, value]) => [String(key), value]),
    );
    const unknown = known && [...map.keys()].find((key) => !known.includes(key));
    return unknown === undefined
      ? map
      : this.refuse(
          place,
          `has the unknown entry ${quoted(unknown)}. It can have ${known?.join(', ') ?? ''}`,
        );
  }

  text(node: unknown, place: string): string | undefined {
    return node === undefined || typeof node === 'string'
      ? node
      : this.refuse(place, 'must be text');
  }

  /** The text of an entry that must be there. */
  required(entries: ReadonlyMap<string, unknown>, key: string, place: string): string {
    return (
      this.text(entries.get(key), `The ${key} of ${place}`) || this.refuse(place, `needs a ${key}`)
    );
  }

  /** One column or a list of them; `none` is an empty list. */
  names(node: unknown, place: string): string[] | undefined {
    if (node === undefined) return undefined;
    if (node === 'none' || node === '') return [];
    return (Array.isArray(node) ? node : [node]).map((item) =>
      columnName(this.text(item, `Each column in ${place}`) ?? ''),
    );
  }
}
