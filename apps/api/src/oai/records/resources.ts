import {
  isObscore,
  publicName,
  type Config,
  type Metadata,
  type PublishedTable,
} from '@almagest/archive';
import { unionOf, type Coverage } from '@almagest/archive/registry';
import { element } from '@almagest/formats';
import { tapCapabilities } from '../../tap/capabilities';
import { vosiEndpoints } from '../../vosi/endpoints';
import { auxiliaryTap, coneSearch, harvesting, imageSearch } from './capabilities';
import { tableKey } from './identifiers';
import type { Publisher } from './publisher';
import type { Related, Resource } from './resource';
import { dataTables, IMAGES } from './selections';
import { serviceTableset, singleTableset } from './tablesets';

/** All that the records are derived from. */
export interface Sources {
  readonly config: Config;
  readonly catalog: Metadata;
  readonly publisher: Publisher;
  /** By the name of its selection. */
  readonly coverage: ReadonlyMap<string, Coverage>;
  readonly serviceUrl: string;
}

/** How to make each resource, by its identifier. An answer needs only a few of them. */
export function listResources(sources: Sources): Map<string, () => Resource> {
  const { catalog, publisher } = sources;
  const hasImages = catalog.tables.some(isObscore);
  const services = [authority, registry, tapService, ...(hasImages ? [imageService] : [])];
  return new Map([
    ...services.map((make) => make(sources)).map((made) => [made.identifier, () => made] as const),
    ...dataTables(catalog).map(
      (table) =>
        [namesOfTable(table, publisher).identifier, () => tableResource(table, sources)] as const,
    ),
  ]);
}

function namesOfTap({ authorityId, archiveName }: Publisher): Related {
  return { identifier: `${authorityId}/tap`, title: `${archiveName}: TAP service` };
}

function namesOfTable(table: PublishedTable, { authorityId, archiveName }: Publisher): Related {
  return {
    identifier: `${authorityId}/${tableKey(table)}`,
    title: `${archiveName}: ${publicName(table)}`,
  };
}

function authority({ publisher, serviceUrl }: Sources): Resource {
  const { authorityId, organisation, archiveName } = publisher;
  return {
    type: 'vg:Authority',
    identifier: authorityId,
    title: `${archiveName}: naming authority`,
    description: `${organisation} gives out the identifiers that begin with ${authorityId}.`,
    referenceUrl: `${serviceUrl}/about`,
    contentType: 'Other',
    hasData: false,
    details: () => [element('managingOrg', {}, organisation)],
  };
}

export function registry({ publisher, serviceUrl }: Sources): Resource {
  const url = `${serviceUrl}/oai`;
  return {
    type: 'vg:Registry',
    identifier: `${publisher.authorityId}/registry`,
    title: `${publisher.archiveName}: publishing registry`,
    description: `The records of the services and tables of ${publisher.archiveName}, for other registries to harvest.`,
    referenceUrl: `${serviceUrl}/about`,
    contentType: 'Registry',
    hasData: false,
    capabilities: [harvesting(url), ...vosiEndpoints(url)],
    details: () => [
      element('full', {}, 'false'),
      element('managedAuthority', {}, publisher.authority),
    ],
  };
}

function tapService({ config, catalog, publisher, coverage, serviceUrl }: Sources): Resource {
  const url = `${serviceUrl}/tap`;
  return {
    ...namesOfTap(publisher),
    type: 'vs:CatalogService',
    shortName: publisher.archiveName,
    description: [publisher.description, publisher.site.about].filter(Boolean).join('\n\n'),
    referenceUrl: `${serviceUrl}/`,
    contentType: 'Archive',
    hasData: true,
    serves: dataTables(catalog).map((table) => namesOfTable(table, publisher)),
    // VOResource allows an interface only one way to sign in, so the record has the anonymous one.
    capabilities: [...tapCapabilities(url, config, catalog, []), ...vosiEndpoints(url)],
    get coverage() {
      return unionOf([...coverage.values()]);
    },
    details: () => [serviceTableset(catalog)],
  };
}

function imageService({ config, publisher, coverage, serviceUrl }: Sources): Resource {
  const [url, images] = [`${serviceUrl}/sia`, coverage.get(IMAGES)];
  return {
    type: 'vs:CatalogService',
    identifier: `${publisher.authorityId}/sia`,
    title: `${publisher.archiveName}: image search`,
    shortName: publisher.archiveName,
    description: `The images and cubes of ${publisher.archiveName}. ${publisher.description}`,
    referenceUrl: `${serviceUrl}/`,
    contentType: 'Archive',
    hasData: true,
    capabilities: [imageSearch(url, config, images), ...vosiEndpoints(url)],
    coverage: images,
  };
}

/** A table with positions is also a cone search. One record has both, so that a search finds it once. */
function tableResource(table: PublishedTable, sources: Sources): Resource {
  const { config, catalog, publisher, serviceUrl } = sources;
  const [name, coverage] = [publicName(table), sources.coverage.get(tableKey(table))];
  const inUrl = encodeURIComponent(name);
  const cone = table.layout?.position && coneSearch(`${serviceUrl}/scs/${inUrl}`, config, coverage);
  return {
    ...namesOfTable(table, publisher),
    type: cone ? 'vs:CatalogService' : 'vs:CatalogResource',
    shortName: name,
    description: table.description ?? `The table ${name} of ${publisher.archiveName}.`,
    referenceUrl: `${serviceUrl}/tables?table=${inUrl}`,
    contentType: table.features.files || isObscore(table) ? 'Archive' : 'Catalog',
    hasData: true,
    tables: [table],
    servedBy: namesOfTap(publisher),
    capabilities: [...(cone ? [cone] : []), auxiliaryTap(`${serviceUrl}/tap`)],
    coverage,
    details: () => [singleTableset(catalog, table)],
  };
}
