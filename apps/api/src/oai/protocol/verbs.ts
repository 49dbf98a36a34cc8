import { quoted } from '@almagest/archive';
import type { Stamp, Stamps } from '@almagest/archive/registry';
import { element, type Markup } from '@almagest/formats';
import { GAP } from '../../tap/xml-pieces';
import { datestampOf, METADATA_FORMATS, VORESOURCE, type MetadataFormat } from '../records/formats';
import { listResources, registry, type Sources } from '../records/resources';
import { OaiError } from './oai-error';
import { MANAGED_SET, pageAt, placeOf, unknownToken } from './pages';
import type { OaiRequest, Verb } from './request';

/** The registry at one moment. */
export interface Repository extends Stamps {
  readonly sources: Sources;
}

/** What goes inside the verb's element. `items` fill its `GAP`, each written only as it is sent. */
export interface Content {
  readonly outline: readonly (Markup | undefined)[];
  readonly items?: Iterable<Markup>;
}

export const ANSWERS: Readonly<
  Record<Verb, (request: OaiRequest, repository: Repository) => Content>
> = {
  Identify: identify,
  ListMetadataFormats: listMetadataFormats,
  ListSets: listSets,
  ListIdentifiers: list,
  ListRecords: list,
  GetRecord: getRecord,
};

function identify(_: OaiRequest, { sources, records }: Repository): Content {
  const own = registry(sources);
  const earliest = records.reduce((least, { created }) => Math.min(least, +created), Infinity);
  return {
    outline: [
      element('repositoryName', {}, own.title),
      element('baseURL', {}, `${sources.serviceUrl}/oai`),
      element('protocolVersion', {}, '2.0'),
      element('adminEmail', {}, sources.publisher.email),
      element('earliestDatestamp', {}, datestampOf(new Date(earliest))),
      element('deletedRecord', {}, 'transient'),
      element('granularity', {}, 'YYYY-MM-DDThh:mm:ssZ'),
      element('compression', {}, 'gzip'),
      element('description', {}, VORESOURCE.write(own, stampOf(own.identifier, records), sources)),
    ],
  };
}

function listMetadataFormats({ identifier }: OaiRequest, { records }: Repository): Content {
  if (identifier !== undefined && stampOf(identifier, records).isDeleted)
    throw new OaiError('noMetadataFormats', `The record ${quoted(identifier)} is deleted.`);
  return {
    outline: [...METADATA_FORMATS].map(([prefix, { schema, namespace }]) =>
      element(
        'metadataFormat',
        {},
        element('metadataPrefix', {}, prefix),
        element('schema', {}, schema),
        element('metadataNamespace', {}, namespace),
      ),
    ),
  };
}

function listSets({ resumptionToken }: OaiRequest): Content {
  if (resumptionToken !== undefined) throw unknownToken();
  const name = element('setName', {}, 'The resources whose authority this registry manages');
  return { outline: [element('set', {}, element('setSpec', {}, MANAGED_SET), name)] };
}

function list(request: OaiRequest, { sources, records }: Repository): Content {
  const { verb, set = MANAGED_SET } = request;
  const place = placeOf(request);
  const format = formatOf(place.metadataPrefix);
  if (set !== MANAGED_SET) throw new OaiError('noRecordsMatch', `The only set is ${MANAGED_SET}.`);
  const { stamps, resumption } = pageAt(place, records);
  const write = verb === 'ListRecords' ? recordWriter(format, sources) : header;
  function* items(): Generator<Markup> {
    for (const stamp of stamps) yield write(stamp);
  }
  const { token, ...counts } = resumption ?? {};
  return {
    outline: [GAP, resumption && element('resumptionToken', counts, token)],
    items: items(),
  };
}

function getRecord(request: OaiRequest, { sources, records }: Repository): Content {
  const { identifier = '', metadataPrefix = '' } = request;
  const stamp = stampOf(identifier, records);
  return { outline: [recordWriter(formatOf(metadataPrefix), sources)(stamp)] };
}

function recordWriter(format: MetadataFormat, sources: Sources): (stamp: Stamp) => Markup {
  const resources = listResources(sources);
  return (stamp) => {
    const resource = resources.get(stamp.identifier)?.();
    const metadata = resource && element('metadata', {}, format.write(resource, stamp, sources));
    return element('record', {}, header(stamp), metadata);
  };
}

function header({ identifier, updated, isDeleted }: Stamp): Markup {
  return element(
    'header',
    { status: isDeleted ? 'deleted' : undefined },
    element('identifier', {}, identifier),
    element('datestamp', {}, datestampOf(updated)),
    element('setSpec', {}, MANAGED_SET),
  );
}

function stampOf(identifier: string, records: readonly Stamp[]): Stamp {
  const sought = identifier.toLowerCase();
  const stamp = records.find((candidate) => candidate.identifier === sought);
  if (!stamp) throw new OaiError('idDoesNotExist', `There is no record ${quoted(identifier)}.`);
  return stamp;
}

function formatOf(prefix: string): MetadataFormat {
  const format = METADATA_FORMATS.get(prefix);
  if (format) return format;
  const known = [...METADATA_FORMATS.keys()].join(' and ');
  throw new OaiError('cannotDisseminateFormat', `The formats are ${known}, not ${quoted(prefix)}.`);
}
