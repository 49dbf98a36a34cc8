import { isStored, type ArchivedFile } from '@almagest/archive';
import type { Field } from '@almagest/formats';
import { isFitsName } from '../files/media-types';
import { CUTOUT_SERVICE, LINK_COLUMNS, linkTo, type Link } from './link';

/** An answer ends with the ID whose links pass this number. Clients then ask again for the rest. */
const MAX_LINKS = 20_000;

/** What was found for a request's IDs. */
export interface Findings {
  readonly files: ReadonlyMap<string, ArchivedFile>;
  /** The links to each file's calibrations and products. */
  readonly related: ReadonlyMap<ArchivedFile, readonly Link[]>;
  /** The files whose rows say that they cover no known part of the sky. */
  readonly withoutFootprint: ReadonlySet<ArchivedFile>;
}

function linksTo(file: ArchivedFile | undefined, { related, withoutFootprint }: Findings): Link[] {
  if (!file)
    return [
      {
        semantics: '#this',
        error_message: 'NotFoundFault: There is no such file, or none that you may see.',
      },
    ];
  const own = linkTo(file, '#this', 'The file');
  const isFits = isStored(file) && isFitsName(file.path);
  const views = isFits ? viewsOf(file, !withoutFootprint.has(file)) : [];
  return [
    own,
    ...views.map((view) => ({ ...view, file_id: own.file_id })),
    ...(related.get(file) ?? []),
  ];
}

function viewsOf({ url }: ArchivedFile, canBeCut: boolean): Link[] {
  const cutout = {
    semantics: '#cutout',
    service_def: CUTOUT_SERVICE,
    description: 'A part of its images',
    content_type: 'application/fits',
  };
  return [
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
    ...(canBeCut ? [cutout] : []),
  ];
}

export interface LinksTable {
  readonly fields: readonly Field[];
  readonly rows: readonly (readonly (string | number | undefined)[])[];
  /** The last IDs were left out. */
  readonly isCut: boolean;
}

/** The links of each ID, in the order of the IDs. */
export function linksTable(ids: readonly string[], findings: Findings): LinksTable {
  const links: Link[] = [];
  let isCut = false;
  for (const ID of ids) {
    if ((isCut = links.length >= MAX_LINKS)) break;
    for (const link of linksTo(findings.files.get(ID), findings)) links.push({ ID, ...link });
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
