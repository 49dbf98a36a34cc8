import { isStored, type ArchivedFile, type Association } from '@almagest/archive';
import type { Field } from '@almagest/formats';
import { isFitsName } from '../files/media-types';
import { CUTOUT_SERVICE, LINK_COLUMNS, linkTo, type Link } from './link';
import { relatedLinks } from './related-links';

/** An answer ends with the ID whose links pass this number. Clients then ask again for the rest. */
const MAX_LINKS = 20_000;

function linksTo(file: ArchivedFile | undefined): Link[] {
  if (!file)
    return [
      {
        semantics: '#this',
        error_message: 'NotFoundFault: There is no such file, or none that you may see.',
      },
    ];
  const { url, path } = file;
  const own = linkTo(file, '#this', 'The file');
  if (!isStored(file) || !isFitsName(path)) return [own];
  return [
    own,
    {
      semantics: '#preview',
      access_url: `${url}?view=preview`,
      description: 'Its first image',
      content_type: 'image/png',
    },
    {
      semantics: '#auxiliary',
      access_url: `${url}?view=header`,
      description: 'Its headers',
      content_type: 'text/plain',
    },
    {
      semantics: '#cutout',
      service_def: CUTOUT_SERVICE,
      description: 'A part of its images',
      content_type: 'application/fits',
    },
  ];
}

export interface LinksTable {
  readonly fields: readonly Field[];
  readonly rows: readonly (readonly (string | number | undefined)[])[];
  /** The last IDs were left out. */
  readonly isCut: boolean;
}

/** The links of each ID, in the order of the IDs. */
export function linksTable(
  ids: readonly string[],
  files: ReadonlyMap<string, ArchivedFile>,
  associations: ReadonlyMap<ArchivedFile, Association>,
): LinksTable {
  const links: Link[] = [];
  let isCut = false;
  for (const ID of ids) {
    if ((isCut = links.length >= MAX_LINKS)) break;
    const file = files.get(ID);
    const association = file && associations.get(file);
    for (const link of [...linksTo(file), ...(association ? relatedLinks(association) : [])])
      links.push({ ID, ...link });
  }
  const names = Object.keys(LINK_COLUMNS) as (keyof Link)[];
  const fields = names.map((name): Field => {
    const ucd = LINK_COLUMNS[name];
    if (name === 'content_length') return { name, ucd, type: 'long', unit: 'byte' };
    const unicode = links.some((link) => /\P{ASCII}/u.test(String(link[name] ?? '')));
    return { name, ucd, type: 'text', unicode };
  });
  return { fields, rows: links.map((link) => names.map((name) => link[name])), isCut };
}
