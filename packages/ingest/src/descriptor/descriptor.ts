import { quoted, type Example } from '@almagest/archive';
import type { FieldType } from '@almagest/formats';
import { Document, isMap, isSeq, visit } from 'yaml';
import { columnName } from '../columns/names';
import { FEATURE_NAMES, type FeatureChoices } from '../features/features';
import { readFeatureChoices } from './feature-choices';
import { YamlReader } from './yaml-reader';

export interface ColumnChoices {
  readonly type?: FieldType | undefined;
  readonly unit?: string | undefined;
  readonly ucd?: string | undefined;
  readonly description?: string | undefined;
}

/** What the operator states about a table. Whatever is left out is worked out. */
export interface Descriptor extends FeatureChoices {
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
export function readDescriptor(source: string, file: string): Descriptor {
  const yaml = new YamlReader(file);
  const top = yaml.entries(yaml.parse(source), 'The descriptor', [
    'description',
    'key',
    'position',
    'indexes',
    'principal',
    'columns',
    'examples',
    ...FEATURE_NAMES,
  ]);
  const indexes = yaml.entries(top.get('indexes'), 'indexes', ['btree', 'trigram']);
  const position = yaml.names(top.get('position'), 'position');
  if (position && position.length !== 0 && position.length !== 2)
    yaml.refuse('position', 'must be two columns, like [ra, dec], or none');
  const columns = [...yaml.entries(top.get('columns'), 'columns')];
  return {
    description: yaml.text(top.get('description'), 'description'),
    key: yaml.names(top.get('key'), 'key'),
    position,
    indexes: {
      btree: yaml.names(indexes.get('btree'), 'btree'),
      trigram: yaml.names(indexes.get('trigram'), 'trigram'),
    },
    principal: yaml.names(top.get('principal'), 'principal'),
    columns: new Map(
      columns.map(([name, node]) => [columnName(name), readColumn(name, node, yaml)]),
    ),
    examples: top.has('examples') ? readExamples(top.get('examples'), yaml) : undefined,
    ...readFeatureChoices(top, yaml),
  };
}

function readColumn(name: string, node: unknown, yaml: YamlReader): ColumnChoices {
  const keys = ['type', 'unit', 'ucd', 'description'];
  const choices = yaml.entries(node, `The column ${quoted(name)}`, keys);
  const [written, unit, ucd, description] = keys.map((key) =>
    yaml.text(choices.get(key), `The ${key} of ${quoted(name)}`),
  );
  const type = TYPES.find((known) => known === written);
  if (written !== undefined && !type)
    yaml.refuse(`The type of ${quoted(name)}`, `must be one of ${TYPES.join(', ')}`);
  return { type, unit, ucd, description };
}

function readExamples(list: unknown, yaml: YamlReader): Example[] {
  if (!Array.isArray(list)) return yaml.refuse('examples', 'must be a list');
  return list.map((node) => {
    const parts = yaml.entries(node, 'An example', ['name', 'query']);
    return {
      name: yaml.required(parts, 'name', 'An example'),
      query: yaml.required(parts, 'query', 'An example').trim(),
    };
  });
}

/** With one line for each column. */
export function writeDescriptor({ obscore, ...rest }: Descriptor): string {
  const written = { ...rest, obscore: obscore && { where: obscore.where, ...obscore.columns } };
  const document = new Document(written, { aliasDuplicateObjects: false });
  visit(document, (_, node, path) => {
    const isColumn = isMap(node) && path.length > 4 && !isSeq(path.at(-1));
    if (isColumn || (isSeq(node) && !node.items.some(isMap))) node.flow = true;
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false, nullStr: 'none' });
}
