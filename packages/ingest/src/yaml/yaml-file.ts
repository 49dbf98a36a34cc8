import { invalid, type ArchiveError } from '@almagest/archive';
import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type Document,
  type Node,
} from 'yaml';
import type { z } from 'zod';
import type { Trail } from './misstatement';
import { findSyntaxFault } from './syntax-faults';

const MISTAKES_SHOWN = 10;

export interface Mistake {
  readonly message: string;
  readonly trail: Trail;
}

/** A key or an item, and what stands under it. */
interface Entry {
  readonly word: PropertyKey;
  readonly at: Node;
  readonly value: unknown;
}

/** A YAML file that an operator wrote. Each mistake in it is reported with its line. */
export class YamlFile {
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(
    readonly path: string,
    text: string,
  ) {
    // Every scalar is read as text, so that a column called `no` or `007` keeps its name.
    const options = { schema: 'failsafe', merge: true, lineCounter: this.lines };
    this.document = parseDocument(text, options);
    const fault = findSyntaxFault(this.document, text);
    if (fault)
      throw invalid(`${path}, line ${this.lines.linePos(fault.offset).line}: ${fault.message}`);
  }

  read<Value>(schema: z.ZodType<Value>): Value {
    const result = schema.safeParse(this.toMaps());
    if (result.success) return result.data;
    throw this.refusal(
      result.error.issues.map(({ message, path }) => ({ message: `${message}.`, trail: path })),
    );
  }

  refusal(mistakes: readonly Mistake[]): ArchiveError {
    const lines = [...new Set(mistakes.map((mistake) => this.describe(mistake)))];
    const more = lines.length - MISTAKES_SHOWN;
    return invalid(
      [...lines.slice(0, MISTAKES_SHOWN), ...(more > 0 ? [`And ${more} more.`] : [])].join('\n'),
    );
  }

  describe({ message, trail }: Mistake): string {
    let place: Entry | undefined;
    for (const word of trail)
      place = this.find(place ? place.value : this.document.contents, word) ?? place;
    const { line } = this.lines.linePos(place?.at.range?.[0] ?? 0);
    return `${this.path}, line ${line || 1}: ${message}`;
  }

  private toMaps(): unknown {
    try {
      return this.document.toJS({ mapAsMap: true });
    } catch (error) {
      // Such as aliases that would make it vast.
      throw invalid(`${this.path}: ${(error as Error).message}.`);
    }
  }

  /** The nearest key or value below a node that is this word. A column's name may differ in case and punctuation. */
  private find(node: unknown, word: PropertyKey): Entry | undefined {
    const seen = new Set<Node>();
    for (let level = this.entriesOf(node); level.length > 0;) {
      const found =
        level.find((entry) => entry.word === word) ??
        level.find((entry) => typeof word === 'string' && loosely(entry.word) === loosely(word));
      if (found) return found;
      level = level
        .filter(({ at }) => !seen.has(at) && seen.add(at))
        .flatMap(({ value }) => this.entriesOf(value));
    }
    return undefined;
  }

  private entriesOf(given: unknown): Entry[] {
    const node = isAlias(given) ? given.resolve(this.document) : given;
    if (isScalar(node)) return [{ word: String(node.value), at: node, value: undefined }];
    if (isSeq(node))
      return node.items.flatMap((item, word) =>
        isNode(item) ? { word, at: item, value: item } : [],
      );
    if (!isMap(node)) return [];
    return node.items.flatMap(({ key, value }) =>
      isScalar(key) ? { word: String(key.value), at: key, value: value ?? key } : [],
    );
  }
}

function loosely(word: PropertyKey): string {
  return String(word)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '_');
}
