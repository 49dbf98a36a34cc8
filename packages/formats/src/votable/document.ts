import { itemType, type Field } from '../field';
import type { LinkService, OutgoingTable, WriteOptions } from '../format';
import { SMALLEST } from '../text/cell-printer';
import {
  element,
  optionalElement,
  startTag,
  XML_DECLARATION,
  xmlDocument,
  type Markup,
} from '../xml/builder';
import { cutoutDescriptor, linksDescriptor } from './service-descriptors';
import { systemElements } from './system-elements';
import { textArrayLink } from './text-arrays';
import { toVotableType } from './types';

/** Version 1.4 keeps the namespace of 1.3. */
const ROOT = { version: '1.4', xmlns: 'http://www.ivoa.net/xml/VOTable/v1.3' };
const RESULTS = { type: 'results' };

function status(value: 'OK' | 'OVERFLOW' | 'ERROR', message?: string): Markup {
  return element('INFO', { name: 'QUERY_STATUS', value }, message);
}

/** The document that DALI prescribes for a failed request. */
export function errorVotable(message: string): string {
  return xmlDocument(
    element('VOTABLE', ROOT, element('RESOURCE', RESULTS, status('ERROR', message))),
  );
}

/** A small VOTable around elements that are built by hand. */
export function votableOf(...children: Markup[]): string {
  return xmlDocument(element('VOTABLE', ROOT, children));
}

/** astropy names a column by its ID, so the ID is the name wherever XML allows that. */
function linkId({ column }: LinkService): string {
  return /^[a-z_][\w.-]*$/i.test(column) ? column : 'datalink_id';
}

function serviceDescriptors(links: LinkService): string {
  const [{ url, cutoutUrl }, ref] = [links, linkId(links)];
  const cutouts = cutoutUrl === undefined ? [] : [cutoutDescriptor(cutoutUrl, { ref })];
  return [linksDescriptor(url, ref), ...cutouts].map(({ xml }) => `${xml}\n`).join('');
}

/** An array of integers has no flag for a null item, so the smallest integer stands for one. */
function nullOfItems({ type }: Field): Markup | undefined {
  const items = itemType(type);
  const value = items && SMALLEST[items];
  return value ? element('VALUES', { null: value }) : undefined;
}

function fieldElement(field: Field, id: string | undefined, ref: string | undefined): Markup {
  const { name, unit, ucd, utype, description } = field;
  const link = textArrayLink(field);
  const type = { ...toVotableType(field), ...(link && { arraysize: '*' }) };
  return element(
    'FIELD',
    { name, ID: id, ...type, unit, ucd, utype, ref },
    optionalElement('DESCRIPTION', description),
    nullOfItems(field),
    link,
  );
}

/** Describes a table whose rows are elsewhere. */
export function datalessVotable(fields: readonly Field[], overflowed: boolean): string {
  const { elements, refs } = systemElements(fields);
  const table = element(
    'TABLE',
    { name: 'result' },
    fields.map((field, index) => fieldElement(field, undefined, refs[index])),
  );
  return xmlDocument(
    element(
      'VOTABLE',
      ROOT,
      element('RESOURCE', RESULTS, status(overflowed ? 'OVERFLOW' : 'OK'), elements, table),
    ),
  );
}

/** One way to write the rows: what opens and closes them inside DATA, and the rows themselves. */
export interface Serialization {
  readonly start: string;
  readonly rows: AsyncIterable<Buffer>;
  readonly end: string;
}

export async function* writeVotable(
  table: OutgoingTable,
  data: Serialization,
  options: WriteOptions,
): AsyncGenerator<Buffer> {
  const { links } = table;
  const idOf = ({ name }: Field): string | undefined =>
    options.namesAsIds ? name : name === links?.column ? linkId(links) : undefined;
  const descriptor = links ? serviceDescriptors(links) : '';
  const { elements, refs } = systemElements(table.fields);
  const head = [
    XML_DECLARATION + startTag('VOTABLE', ROOT),
    startTag('RESOURCE', RESULTS),
    status('OK').xml,
    ...Object.entries(table.infos ?? {}).map(
      ([name, value]) => element('INFO', { name, value }).xml,
    ),
    ...elements.map(({ xml }) => xml),
    startTag('TABLE', { name: 'result' }),
    ...table.fields.map((field, index) => fieldElement(field, idOf(field), refs[index]).xml),
    `<DATA>${data.start}\n`,
  ];
  const tail = (outcome?: Markup): Buffer =>
    Buffer.from(
      `${data.end}</DATA>\n</TABLE>\n${outcome ? `${outcome.xml}\n` : ''}</RESOURCE>\n${descriptor}</VOTABLE>\n`,
    );

  yield Buffer.from(head.join('\n'));
  try {
    yield* data.rows;
  } catch (error) {
    yield tail(status('ERROR', error instanceof Error ? error.message : String(error)));
    throw error;
  }
  yield tail(table.overflowed?.() ? status('OVERFLOW') : undefined);
}
