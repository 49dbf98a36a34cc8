import { formatName } from '@almagest/adql';
import {
  listedRowCount,
  publicName,
  type ForeignKey,
  type Metadata,
  type PublishedColumn,
  type PublishedTable,
} from '@almagest/archive';
import {
  element,
  optionalElement,
  toVotableType,
  xmlDocument,
  type Markup,
} from '@almagest/formats';
import { GAP, xmlPieces } from './xml-pieces';

export interface TablesView {
  /** Whether columns and keys are listed. */
  readonly detailed: boolean;
  /** Adds `esatapplus:flags`. astroquery fails without it, but VOSI's schema does not allow it. */
  readonly forTapPlus: boolean;
}

function namespaces({ forTapPlus }: TablesView): Record<string, string | undefined> {
  return {
    'xmlns:vosi': 'http://www.ivoa.net/xml/VOSITables/v1.0',
    'xmlns:vs': 'http://www.ivoa.net/xml/VODataService/v1.1',
    'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance',
    'xmlns:esatapplus': forTapPlus ? 'http://esa.int/xml/EsaTapPlus' : undefined,
  };
}

/** In pieces, each table's being written only when it is asked for. */
export function tablesetDocument(
  { schemas, tables, keys }: Metadata,
  view: TablesView,
): Iterable<string> {
  const described = schemas.map((schema) => schemaElement(schema, [GAP]));
  const bySchema = new Map<string, PublishedTable[]>(schemas.map(({ name }) => [name, []]));
  for (const table of tables) bySchema.get(formatName(table.schema))?.push(table);
  function* elementsOf(group: readonly PublishedTable[]): Generator<Markup> {
    for (const table of group) yield tableElement('table', {}, table, keys, view);
  }
  const outline = element('vosi:tableset', namespaces(view), described);
  return xmlPieces(outline, [...bySchema.values()].map(elementsOf));
}

export function tableDocument(
  table: PublishedTable,
  keys: readonly ForeignKey[],
  view: TablesView,
): string {
  return xmlDocument(tableElement('vosi:table', namespaces(view), table, keys, view));
}

export function schemaElement(
  { name, description, utype }: Metadata['schemas'][number],
  tables: readonly Markup[],
): Markup {
  return element(
    'schema',
    {},
    element('name', {}, name),
    optionalElement('description', description),
    optionalElement('utype', utype),
    tables,
  );
}

export function tableElement(
  tag: string,
  attributes: object,
  table: PublishedTable,
  keys: readonly ForeignKey[],
  view: TablesView,
): Markup {
  const name = publicName(table);
  return element(
    tag,
    { ...attributes, type: table.type === 'view' ? 'view' : 'base_table' },
    element('name', {}, name),
    optionalElement('description', table.description),
    optionalElement('utype', table.utype),
    optionalElement('nrows', listedRowCount(table)?.toString()),
    view.detailed && table.columns.map((column) => columnElement(column, view)),
    view.detailed && keys.filter(({ fromTable }) => fromTable === name).map(keyElement),
  );
}

function columnElement(column: PublishedColumn, { forTapPlus }: TablesView): Markup {
  const { datatype, arraysize, xtype } = toVotableType(column);
  return element(
    'column',
    { std: column.std, 'esatapplus:flags': forTapPlus ? 0 : undefined },
    element('name', {}, formatName(column.name)),
    (['description', 'unit', 'ucd', 'utype'] as const).map((key) =>
      optionalElement(key, column[key]),
    ),
    element('dataType', { 'xsi:type': 'vs:VOTableType', arraysize, extendedType: xtype }, datatype),
    (['indexed', 'principal'] as const).map((flag) => column[flag] && element('flag', {}, flag)),
  );
}

function keyElement({ targetTable, columns, description, utype }: ForeignKey): Markup {
  return element(
    'foreignKey',
    {},
    element('targetTable', {}, targetTable),
    columns.map(({ from, target }) =>
      element('fkColumn', {}, element('fromColumn', {}, from), element('targetColumn', {}, target)),
    ),
    optionalElement('description', description),
    optionalElement('utype', utype),
  );
}
