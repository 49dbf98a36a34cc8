import type { FieldType } from '@almagest/formats';
import { Document, isSeq, parse, visit, isMap } from 'yaml';
import type { Example } from '../catalog/metadata';
import { invalid, quoted } from '../errors';
import { columnName } from './names';

export interface ColumnChoices {
  readonly type?: FieldType | undefined;
  readonly unit?: string | undefined;
  readonly ucd?: string | undefined;
  readonly description?: string | undefined;
}

/** What the operator states about a table. Whatever is left out is worked out. */
export interface Descriptor {
  readonly description?: string | undefined;
  /** An empty list means none, here and for the position. */
  readonly key?: readonly string[] | undefined;
  readonly position?: readonly string[] | undefined;
  readonly indexes?:
    | {
        readonly btree?: readonly string[] | undefined;
        readonly trigram?: readonly string[] | undefined;
      }
    | undefined;
  readonly principal?: readonly string[] | undefined;
  readonly columns?: ReadonlyMap<string, ColumnChoices> | undefined;
  readonly examples?: readonly Example[] | undefined;
}

const SCALARS = ['boolean', 'short', 'int', 'long', 'float', 'double', 'text'] as const;
const TYPES: readonly FieldType[] = [
  ...SCALARS,
  'date',
  'timestamp',
  'point',
  'circle',
  'polygon',
  ...SCALARS.map((type) => `${type}[]` as const),
];

/** Reads a descriptor's YAML, and names what is wrong in it. */
export function readDescriptor(yaml: string, file: string): Descriptor {
  const refuse = (place: string, cause: string): never => {
    throw invalid(`${file}: ${place} ${cause}.`);
  };
  const entries = (
    node: unknown,
    place: string,
    known?: readonly string[],
  ): Map<string, unknown> => {
    if (node === undefined || node === null || node === '') return new Map();
    if (!(node instanceof Map)) return refuse(place, 'must be a mapping');
    const map = new Map(
      [...(node as Map<unknown, unknown>)].map(([key, value]) => [String(key), value]),
    );
    const unknown = known && [...map.keys()].find((key) => !known.includes(key));
    return unknown === undefined
      ? map
      : refuse(
          place,
          `has the unknown entry ${quoted(unknown)}. It can have ${known?.join(', ') ?? ''}`,
        );
  };
  const text = (node: unknown, place: string): string | undefined =>
    node === undefined || typeof node === 'string' ? node : refuse(place, 'must be text');
  const names = (node: unknown, place: string): string[] | undefined => {
    if (node === undefined || node === 'none' || node === '')
      return node === undefined ? undefined : [];
    return (Array.isArray(node) ? node : [node]).map((item) =>
      columnName(text(item, `Each column in ${place}`) ?? ''),
    );
  };
  const column = ([name, node]: [string, unknown]): [string, ColumnChoices] => {
    const choices = entries(node, `The column ${quoted(name)}`, [
      'type',
      'unit',
      'ucd',
      'description',
    ]);
    const [written, unit, ucd, description] = ['type', 'unit', 'ucd', 'description'].map((key) =>
      text(choices.get(key), `The ${key} of ${quoted(name)}`),
    );
    const type =
      written === undefined
        ? undefined
        : (TYPES.find((known) => known === written) ??
          refuse(`The type of ${quoted(name)}`, `must be one of ${TYPES.join(', ')}`));
    return [columnName(name), { type, unit, ucd, description }];
  };
  const example = (node: unknown): Example => {
    const parts = entries(node, 'An example', ['name', 'query']);
    const [name = '', query = ''] = ['name', 'query'].map(
      (key) =>
        text(parts.get(key), `An example's ${key}`) ?? refuse('An example', `needs a ${key}`),
    );
    return { name, query: query.trim() };
  };

  const top = entries(parseYaml(yaml, file), 'The descriptor', [
    'description',
    'key',
    'position',
    'indexes',
    'principal',
    'columns',
    'examples',
  ]);
  const indexes = entries(top.get('indexes'), 'indexes', ['btree', 'trigram']);
  const examples = top.get('examples');
  const position = names(top.get('position'), 'position');
  if (position && position.length !== 0 && position.length !== 2)
    refuse('position', 'must be two columns, like [ra, dec], or none');
  return {
    description: text(top.get('description'), 'description'),
    key: names(top.get('key'), 'key'),
    position,
    indexes: {
      btree: names(indexes.get('btree'), 'btree'),
      trigram: names(indexes.get('trigram'), 'trigram'),
    },
    principal: names(top.get('principal'), 'principal'),
    columns: new Map([...entries(top.get('columns'), 'columns')].map(column)),
    examples:
      examples === undefined
        ? undefined
        : Array.isArray(examples)
          ? examples.map(example)
          : refuse('examples', 'must be a list'),
  };
}

function parseYaml(yaml: string, file: string): unknown {
  try {
    // Every scalar as text, so that a column called `no` or `007` keeps its name.
    return parse(yaml, { schema: 'failsafe', mapAsMap: true });
  } catch (error) {
    throw invalid(`${file}: ${(error as Error).message.split('\n')[0]?.replace(/:$/, '.') ?? ''}`);
  }
}

/** With one line for each column. */
export function writeDescriptor(descriptor: Descriptor): string {
  const document = new Document(descriptor, { aliasDuplicateObjects: false });
  visit(document, (_, node, path) => {
    const isColumn = isMap(node) && path.length > 4 && !isSeq(path.at(-1));
    if (isColumn || (isSeq(node) && !node.items.some(isMap))) node.flow = true;
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
