// A service descriptor tells a client how to call a service with the values of a table's column.
import { element, type Markup } from '../xml/builder';

/** A dataset's ID itself, or the XML ID of the FIELD that has one in each row. */
type DatasetId = { readonly value: string } | { readonly ref: string };

const TEXT = { datatype: 'char', arraysize: '*' };
const OUTLINE = 'pos.outline;obs';

export function linksDescriptor(url: string, ref: string): Markup {
  return descriptor(
    { name: 'links' },
    "Each row's file, preview and header",
    ['DataLink#links-1.0', url],
    element('PARAM', { name: 'ID', ...TEXT, value: '', ref }),
  );
}

/** For SODA 1.0. DataLink's rows name it by `id` in their `service_def`. */
export function cutoutDescriptor(url: string, dataset: DatasetId, id?: string): Markup {
  const input = (name: string, attributes: Record<string, string>, description: string): Markup =>
    element('PARAM', { name, value: '', ...attributes }, element('DESCRIPTION', {}, description));
  const degrees = { datatype: 'double', unit: 'deg', ucd: OUTLINE };
  const datatype = 'value' in dataset && /\P{ASCII}/u.test(dataset.value) ? 'unicodeChar' : 'char';
  return descriptor(
    { ID: id, name: id ?? 'cutout' },
    'A part of a FITS image or cube',
    ['SODA#sync-1.0', url],
    input('ID', { ...TEXT, datatype, ucd: 'meta.ref.url;meta.curation', ...dataset }, 'The file'),
    input('CIRCLE', { ...degrees, arraysize: '3', xtype: 'circle' }, 'ICRS centre and radius'),
    // With the xtype "polygon", pyvo refuses all polygons whose count of vertices is no multiple of 3.
    input('POLYGON', { ...degrees, arraysize: '*' }, 'ICRS vertices'),
    input('POS', { ...TEXT, ucd: OUTLINE }, 'CIRCLE, RANGE or POLYGON, with its numbers'),
    input(
      'BAND',
      {
        datatype: 'double',
        arraysize: '2',
        xtype: 'interval',
        unit: 'm',
        ucd: 'em.wl;stat.interval',
      },
      'The wavelengths to keep of a cube',
    ),
  );
}

function descriptor(
  names: { ID?: string | undefined; name: string },
  description: string,
  [standard, url]: [standard: string, url: string],
  ...inputs: Markup[]
): Markup {
  return element(
    'RESOURCE',
    { type: 'meta', utype: 'adhoc:service', ...names },
    element('DESCRIPTION', {}, description),
    element('PARAM', { name: 'standardID', ...TEXT, value: `ivo://ivoa.net/std/${standard}` }),
    element('PARAM', { name: 'accessURL', ...TEXT, value: url }),
    element('GROUP', { name: 'inputParams' }, inputs),
  );
}
