import { termsOf, type Terms } from '@almagest/archive';
import { asciiMoc, type Coverage, type Stamp } from '@almagest/archive/registry';
import { element, optionalElement, type Markup } from '@almagest/formats';
import { logoPath } from '../../portal/logo';
import type { Related, Resource } from './resource';
import type { Sources } from './resources';

type Dates = Pick<Stamp, 'created' | 'updated'>;

/** A way to write a record. */
export interface MetadataFormat {
  readonly namespace: string;
  readonly schema: string;
  readonly write: (resource: Resource, dates: Dates, sources: Sources) => Markup;
}

const IVOA = 'http://www.ivoa.net/xml';

/** The IVOA serves each schema at its namespace. */
const NAMESPACES = {
  ri: `${IVOA}/RegistryInterface/v1.0`,
  vr: `${IVOA}/VOResource/v1.0`,
  vg: `${IVOA}/VORegistry/v1.0`,
  vs: `${IVOA}/VODataService/v1.1`,
  tr: `${IVOA}/TAPRegExt/v1.0`,
  cs: `${IVOA}/ConeSearch/v1.0`,
  sia: `${IVOA}/SIA/v1.1`,
};

export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

const MAX_SHORT_NAME = 16;

export const VORESOURCE: MetadataFormat = {
  namespace: NAMESPACES.ri,
  schema: NAMESPACES.ri,
  write: voResource,
};

const DUBLIN_CORE: MetadataFormat = {
  namespace: 'http://www.openarchives.org/OAI/2.0/oai_dc/',
  schema: 'http://www.openarchives.org/OAI/2.0/oai_dc.xsd',
  write: dublinCore,
};

/** By their metadata prefixes. */
export const METADATA_FORMATS: ReadonlyMap<string, MetadataFormat> = new Map([
  ['ivo_vor', VORESOURCE],
  ['oai_dc', DUBLIN_CORE],
]);

export function datestampOf(moment: Date): string {
  return `${moment.toISOString().slice(0, 19)}Z`;
}

function subjectsOf({ hasData }: Resource, { publisher }: Sources): readonly string[] {
  return hasData ? publisher.subjects : ['virtual-observatories'];
}

function termsFor({ hasData, tables = [] }: Resource, { publisher }: Sources): Terms {
  return hasData ? termsOf(publisher.site, tables) : {};
}

function voResource(resource: Resource, { created, updated }: Dates, sources: Sources): Markup {
  const { shortName = '', coverage, servedBy, serves = [] } = resource;
  const { licence, acknowledgement } = termsFor(resource, sources);
  const namespaces = Object.entries(NAMESPACES);
  return element(
    'ri:Resource',
    {
      // The elements inside have no namespace, and would inherit that of OAI-PMH.
      xmlns: '',
      ...Object.fromEntries(namespaces.map(([prefix, uri]) => [`xmlns:${prefix}`, uri])),
      'xmlns:xsi': XSI,
      'xsi:schemaLocation': namespaces.map(([, uri]) => `${uri} ${uri}`).join(' '),
      'xsi:type': resource.type,
      created: datestampOf(created),
      updated: datestampOf(updated),
      status: 'active',
    },
    element('title', {}, resource.title),
    shortName.length <= MAX_SHORT_NAME && optionalElement('shortName', shortName),
    element('identifier', {}, resource.identifier),
    curation(resource, sources),
    element(
      'content',
      {},
      subjectsOf(resource, sources).map((subject) => element('subject', {}, subject)),
      element('description', {}, resource.description),
      element('referenceURL', {}, resource.referenceUrl),
      element('type', {}, resource.contentType),
      resource.hasData && element('contentLevel', {}, 'Research'),
      servedBy && relationship('IsServedBy', [servedBy]),
      serves.length > 0 && relationship('IsServiceFor', serves),
    ),
    licence && element('rights', { rightsURI: licence.url }, licence.name),
    optionalElement('rights', acknowledgement),
    resource.capabilities,
    coverage && coverageElement(coverage),
    resource.details?.(),
  );
}

function curation({ servedBy }: Resource, { publisher, serviceUrl }: Sources): Markup {
  const { site, organisation, contactName, email } = publisher;
  const logo = logoPath(site);
  return element(
    'curation',
    {},
    element('publisher', {}, organisation),
    // The organisation made its services, but a table may be somebody else's work.
    !servedBy &&
      element(
        'creator',
        {},
        element('name', {}, organisation),
        optionalElement('logo', logo && serviceUrl + logo),
      ),
    element('contact', {}, element('name', {}, contactName), element('email', {}, email)),
  );
}

function relationship(type: string, others: readonly Related[]): Markup {
  return element(
    'relationship',
    {},
    element('relationshipType', {}, type),
    others.map(({ identifier, title }) =>
      element('relatedResource', { 'ivo-id': identifier }, title),
    ),
  );
}

function coverageElement({ sky, periods, widestField }: Coverage): Markup | undefined {
  if (sky.length === 0 && periods.length === 0) return undefined;
  return element(
    'coverage',
    {},
    sky.length > 0 && element('spatial', {}, asciiMoc(sky)),
    periods.map((period) => element('temporal', {}, period.join(' '))),
    // The map has only the images' centres. This tells a search how far beyond it to look.
    optionalElement('regionOfRegard', widestField?.toPrecision(3)),
  );
}

function dublinCore(resource: Resource, { updated }: Dates, sources: Sources): Markup {
  const { licence, acknowledgement } = termsFor(resource, sources);
  const terms: Record<string, readonly (string | undefined)[]> = {
    title: [resource.title],
    identifier: [resource.identifier, resource.referenceUrl],
    publisher: [sources.publisher.organisation],
    subject: subjectsOf(resource, sources),
    description: [resource.description],
    date: [datestampOf(updated)],
    type: [resource.contentType],
    relation: [resource.servedBy?.identifier],
    rights: [licence?.name, licence?.url, acknowledgement],
  };
  return element(
    'oai_dc:dc',
    {
      'xmlns:oai_dc': DUBLIN_CORE.namespace,
      'xmlns:dc': 'http://purl.org/dc/elements/1.1/',
      'xmlns:xsi': XSI,
      'xsi:schemaLocation': `${DUBLIN_CORE.namespace} ${DUBLIN_CORE.schema}`,
    },
    Object.entries(terms).map(([term, values]) =>
      values.map((value) => optionalElement(`dc:${term}`, value)),
    ),
  );
}
