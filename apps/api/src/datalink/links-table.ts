import { isStored, type ArchivedFile } from '@almagest/archive';
import type { Field } from '@almagest/formats';
import { isFitsName, mediaTypeOf } from '../files/media-types';

/** The columns of DataLink 1.0, with their UCDs. */
const COLUMNS = {
  ID: 'meta.id;meta.main',
  access_url: 'meta.ref.url',
  service_def: 'meta.ref',
  error_message: 'meta.code.error',
  description: 'meta.note',
  semantics: 'meta.code',
  content_type: 'meta.code.mime',
  content_length: 'phys.size;meta.file',
};

type Link = Partial<Record<keyof typeof COLUMNS, string | number>>;

function linksTo(file: ArchivedFile | undefined): Link[] {
  if (!file)
    return [
      {
        semantics: '#this',
        error_message: 'NotFoundFault: There is no such file, or none that you may see.',
      },
    ];
  const { url, path, size } = file;
  const own = {
    semantics: '#this',
    access_url: file.link ?? url,
    description: 'The file',
    content_type: mediaTypeOf(path),
    content_length: size,
  };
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
  ];
}

export interface LinksTable {
  readonly fields: readonly Field[];
  readonly rows: readonly (readonly (string | number | undefined)[])[];
}

/** The links of each ID, in the order of the IDs. */
export function linksTable(
  ids: readonly string[],
  files: ReadonlyMap<string, ArchivedFile>,
): LinksTable {
  const links = ids.flatMap((ID) => linksTo(files.get(ID)).map((link): Link => ({ ID, ...link })));
  const names = Object.keys(COLUMNS) as (keyof Link)[];
  const fields = names.map((name): Field => {
    const ucd = COLUMNS[name];
    if (name === 'content_length') return { name, ucd, type: 'long', unit: 'byte' };
    const unicode = links.some((link) => /\P{ASCII}/u.test(String(link[name] ?? '')));
    return { name, ucd, type: 'text', unicode };
  });
  return { fields, rows: links.map((link) => names.map((name) => link[name])) };
}
